// Reads the findings that html_data.go writes.

const element = (id) => document.getElementById(id);
const commas = (count) => count.toLocaleString("en-US");
const digits = (value, count) => String(Number(value.toPrecision(count)));
const themeColor = (name) => getComputedStyle(document.body).getPropertyValue("--" + name).trim();

function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A fault is a finding together with its repeats in other placements of its cell.
function readFindings(rows, settings) {
  const findings = [];
  for (const [rule, top, tone, home, count, repeats] of rows) {
    const fault = { rule: settings.rules[rule], top, tone, home, count, first: findings.length, listed: repeats.length };
    for (const [box, amount, line, shapes, steps] of repeats) {
      findings.push({ number: findings.length, fault, box, amount, line, shapes, steps });
    }
  }
  return findings;
}

const placeOf = (finding, separator) => finding.box.map((value) => digits(value, 10)).join(separator);
const identityOf = (finding) => JSON.stringify([finding.fault.rule.id, finding.fault.top, finding.box]);
const namesOf = (finding) => [...new Set(finding.shapes.map(([name]) => name))].join(" and ");

function searchTextOf(finding) {
  const { rule, home } = finding.fault;
  return finding.searchText ??= [rule.id, rule.about, home, finding.amount, finding.line, namesOf(finding)].join(" ").toLowerCase();
}

function ringsOf({ box, steps }, outlineSteps) {
  const [x1, y1, x2, y2] = box, step = Math.max(x2 - x1, y2 - y1) / outlineSteps;
  if (steps.length === 0) return [[x1, y1, x2, y1, x2, y2, x1, y2]];
  return steps.map((ring) => {
    const at = [x1, y1];
    return ring.map((change, i) => at[i % 2] += change * step);
  });
}
