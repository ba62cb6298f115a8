// The list of findings. Only the rows in view exist, so its length costs nothing.
class List {
  static rowHeight = 46;
  box = element("list");
  rows = element("rows");
  items = [];
  grouped = true;
  chosen = -1;

  constructor(namesRules, choose) {
    this.namesRules = namesRules;
    this.box.onscroll = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(this.box);
    this.rows.onclick = ({ target }) => {
      const row = target.closest(".row");
      if (row) choose(row.finding);
    };
  }

  show(findings, grouped) {
    this.grouped = grouped;
    this.findings = findings.length;
    this.items = grouped ? findings.filter((finding, i) => finding.fault !== findings[i - 1]?.fault) : findings;
    this.rows.style.height = this.items.length * List.rowHeight + "px";
    this.box.scrollTop = 0;
  }

  // Marks the row of a finding, if there is one, and scrolls to it.
  mark(finding) {
    this.chosen = this.items.findIndex((item) => this.grouped ? item.fault === finding?.fault : item === finding);
    if (this.chosen >= 0) {
      const top = this.chosen * List.rowHeight;
      this.box.scrollTop = Math.min(top, Math.max(this.box.scrollTop, top + List.rowHeight - this.box.clientHeight));
    }
    const total = commas(this.items.length);
    element("position").value = this.chosen < 0 ? `${total} ${this.items.length < this.findings ? "groups" : "listed"}` : `${commas(this.chosen + 1)} of ${total}`;
    this.draw();
  }

  // The finding one row on or back, round the ends.
  neighbour(step) {
    return this.items.at(this.chosen < 0 ? Math.min(step, 0) : (this.chosen + step) % this.items.length);
  }

  draw() {
    const first = Math.max(0, Math.floor(this.box.scrollTop / List.rowHeight) - 5);
    const inView = this.items.slice(first, first + Math.ceil(this.box.clientHeight / List.rowHeight) + 10);
    this.rows.replaceChildren(...inView.map((finding, i) => this.row(finding, first + i)));
  }

  row(finding, position) {
    const { rule, tone, home } = finding.fault, names = namesOf(finding);
    const named = names && !(this.grouped && finding.fault.count > 1);
    const [title, detail] = named ? [names, [finding.amount, home].filter(Boolean).join(", ")] : [finding.amount, home || "at " + placeOf(finding, ", ")];
    const row = make("div", { className: "row", role: "option", ariaSelected: position === this.chosen, finding },
      make("div", {}, this.namesRules ? make("b", { className: tone }, rule.id) : "", title), make("div", {}, detail));
    row.style.top = position * List.rowHeight + "px";
    return row;
  }
}
