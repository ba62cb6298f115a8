// Ties the list, the picture and the controls to what is filtered and chosen.
class Viewer {
  rules = new Set(); // those to show; none means all
  hiddenLayers = new Set();
  chosen = null;

  constructor(settings, findings) {
    this.settings = settings;
    this.findings = findings;
    this.markers = new Markers(settings.outlineSteps);
    this.picture = new Picture(settings, this.markers);
    this.list = new List(settings.rules.length > 1, (finding) => this.visit(finding));
    this.addLayerSwitches();
    this.addFilters();
    this.addControls();
    this.picture.showTop(settings.tops[0]);
    this.filter();
    addEventListener("hashchange", () => this.followLink());
    addEventListener("pagehide", () => this.keepPlace());
    if (!this.returnToPlace()) this.followLink();
  }

  // A report that is written anew has other findings, so the place goes by names and coordinates.
  keepPlace() {
    const { camera: { x, y, scale, aspect }, top } = this.picture;
    const place = {
      address: location.href, top: top.name, camera: { x, y, scale, aspect }, chosen: this.chosen && identityOf(this.chosen),
      rules: [...this.rules].map(({ id }) => id), hidden: [...this.hiddenLayers].map(({ label }) => label),
      search: element("search").value, grouped: element("grouping").control.checked,
    };
    try {
      sessionStorage.setItem("rectcheck-place", JSON.stringify(place));
    } catch { /* A browser that stores nothing starts from the top. */ }
  }

  returnToPlace() {
    let place;
    try {
      place = performance.getEntriesByType("navigation")[0].type === "reload" && JSON.parse(sessionStorage.getItem("rectcheck-place"));
    } catch { /* The same here. */ }
    const top = place?.address === location.href && this.settings.tops.find(({ name }) => name === place.top);
    if (!top) return false;
    for (const layer of this.settings.layers.filter(({ label }) => place.hidden.includes(label))) layer.box.click();
    for (const button of document.querySelectorAll("[data-rule]")) {
      if (place.rules.includes(this.settings.rules[button.dataset.rule].id)) button.onclick({ ctrlKey: true });
    }
    element("search").value = place.search;
    element("grouping").control.checked = place.grouped;
    this.showTop(top);
    this.filter();
    const chosen = this.shown.find((finding) => identityOf(finding) === place.chosen) ?? null;
    this.choose(chosen);
    history.replaceState(null, "", chosen ? "#" + (chosen.number + 1) : location.pathname + location.search);
    this.picture.move(place.camera);
    return true;
  }

  addLayerSwitches() {
    const panel = element("layers"), all = element("all-layers"), { layers } = this.settings;
    const update = () => {
      this.hiddenLayers = new Set(layers.filter((layer) => !layer.box.checked));
      Object.assign(all, { checked: this.hiddenLayers.size === 0, indeterminate: this.hiddenLayers.size % layers.length > 0 });
      this.choose(this.chosen);
      this.picture.restyle();
    };
    for (const layer of layers) {
      const swatch = make("i", {});
      swatch.style.background = layer.color;
      layer.box = make("input", { type: "checkbox", checked: true, onchange: update });
      panel.append(make("label", {}, layer.box, swatch, layer.label));
    }
    all.onchange = () => {
      layers.forEach((layer) => layer.box.checked = all.checked);
      update();
    };
    all.parentNode.hidden = layers.length < 3;
    panel.hidden = layers.length === 0;
  }

  addFilters() {
    const buttons = [...document.querySelectorAll("[data-rule]")], ruleOf = (button) => this.settings.rules[button.dataset.rule];
    for (const button of buttons) {
      button.onclick = ({ ctrlKey, metaKey, shiftKey }) => {
        const rule = ruleOf(button), adding = ctrlKey || metaKey || shiftKey;
        if (!adding && (this.rules.size > 1 || !this.rules.has(rule))) this.rules.clear();
        if (!this.rules.delete(rule)) this.rules.add(rule);
        buttons.forEach((each) => each.ariaPressed = this.rules.has(ruleOf(each)));
        this.filter();
      };
    }
    element("search").oninput = element("grouping").onchange = () => this.filter();
    element("grouping").hidden = !this.findings.some(({ fault }) => fault.listed > 1);
    const tops = element("tops");
    tops.append(...this.settings.tops.map(({ label }) => make("option", {}, label)));
    tops.hidden = this.settings.tops.length < 2;
    tops.onchange = () => {
      this.showTop(this.settings.tops[tops.selectedIndex]);
      this.choose(null);
    };
  }

  addControls() {
    const actions = [
      ["next", ["n", "j", "ArrowRight", "ArrowDown"], () => this.visit(this.list.neighbour(1))],
      ["previous", ["p", "k", "ArrowLeft", "ArrowUp"], () => this.visit(this.list.neighbour(-1))],
      ["next-repeat", ["]"], () => this.visitRepeat(1)],
      ["previous-repeat", ["["], () => this.visitRepeat(-1)],
      ["zoom-in", ["+", "="], () => this.picture.zoom(2)],
      ["zoom-out", ["-"], () => this.picture.zoom(0.5)],
      ["fit", ["f", "Home"], () => this.picture.fit()],
      [null, ["/"], () => element("search").focus()],
      [null, ["Escape"], () => this.choose(null)],
    ];
    for (const [id, , act] of actions.filter(([id]) => id)) element(id).onclick = act;
    addEventListener("keydown", (event) => {
      if (event.target === element("search") && event.key === "Enter") {
        event.target.blur();
        this.visit(this.list.neighbour(1));
      }
      const key = event.key.length === 1 ? event.key.toLowerCase() : event.key, action = actions.find(([, keys]) => keys.includes(key));
      if (!action || event.metaKey || event.ctrlKey !== event.altKey || event.target.matches?.("#search, select")) return;
      event.preventDefault();
      action[2]();
    });
    followGestures(this.picture, (x, y) => this.choose(this.markers.at(this.picture.camera, x, y)));
  }

  filter() {
    const words = element("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    this.shown = this.findings.filter((finding) =>
      (this.rules.size === 0 || this.rules.has(finding.fault.rule)) && words.every((word) => searchTextOf(finding).includes(word)));
    this.list.show(this.shown, element("grouping").control.checked);
    this.showTop(this.picture.top);
    this.choose(this.shown.includes(this.chosen) ? this.chosen : null);
  }

  showTop(top) {
    if (top !== this.picture.top) this.picture.showTop(top);
    element("tops").selectedIndex = this.settings.tops.indexOf(top);
    this.markers.show(this.shown.filter(({ fault }) => fault.top === top.name));
  }

  // The address ends in the number of the chosen finding, so that people can link to one.
  followLink() { this.visit(this.findings[location.hash.slice(1) - 1]); }

  visit(finding) {
    if (!finding) return;
    if (finding.fault.top !== this.picture.top.name) this.showTop(this.settings.tops.find(({ name }) => name === finding.fault.top));
    this.choose(finding);
    this.picture.visit(finding);
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => history.replaceState(null, "", "#" + (finding.number + 1)), 300);
  }

  visitRepeat(step) {
    if (!this.chosen) return;
    const { first, listed } = this.chosen.fault;
    this.visit(this.findings[first + (this.chosen.number - first + step + listed) % listed]);
  }

  // Brings the chosen finding's layers to the front, and dims the others.
  choose(finding) {
    const { picture, settings } = this, involved = settings.layers.length > 2 && finding ? finding.fault.rule.layers : [];
    this.chosen = this.markers.chosen = finding;
    settings.layers.forEach(({ box, index }) => box.parentNode.classList.toggle("involved", involved.includes(index)));
    picture.layers = settings.layers.filter((layer) => !this.hiddenLayers.has(layer))
      .map(({ index, color }) => ({ index, color, involved: involved.includes(index) }));
    picture.features = (finding?.shapes ?? []).map(([, input, table, index], i) => {
      const tables = settings.layers.filter((layer) => layer.input === input);
      return { layer: (tables.length === 1 ? tables[0] : tables.find(({ name }) => name === table))?.index, index, color: [picture.colors.first, picture.colors.second][i] };
    });
    picture.move({});
    this.list.mark(finding);
    showCard(finding);
  }
}

function showCard(finding) {
  element("card").hidden = !finding;
  if (!finding) return;
  const { rule, tone, home, first, listed, count } = finding.fault;
  Object.assign(element("card-rule"), { textContent: rule.id, className: tone });
  element("card-about").textContent = rule.about;
  element("card-amount").textContent = finding.amount;
  element("card-shapes").replaceChildren(...finding.shapes.map(([name]) => make("p", {}, name)));
  element("card-box").textContent = placeOf(finding, ",");
  element("card-home").textContent = [home, finding.line].filter(Boolean).join(" · ");
  element("repeats").hidden = count < 2;
  element("repeat").value = `repeat ${commas(finding.number - first + 1)} of ${commas(count)}` + (listed < count ? ` (${commas(listed)} on this page)` : "");
}
