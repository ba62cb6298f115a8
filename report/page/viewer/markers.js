// Draws the findings over the picture of the layers, afresh for each frame.
class Markers {
  static spacing = 12; // findings too small to draw share a dot within this many pixels
  static mostDrawn = 1500;
  findings = [];
  chosen = null;

  constructor(outlineSteps) {
    this.outlineSteps = outlineSteps;
  }

  show(findings) {
    this.findings = findings;
    this.boxes = new Float64Array(4 * findings.length);
    findings.forEach(({ box }, i) => this.boxes.set(box, 4 * i));
  }

  // Visits each finding in view with its box on the screen.
  each(camera, visit) {
    const [xx, , , yy, x, y] = matrixOf(camera), { boxes, findings } = this;
    for (let i = 0; i < findings.length; i++) {
      const x1 = xx * boxes[4 * i] + x, x2 = xx * boxes[4 * i + 2] + x, y1 = yy * boxes[4 * i + 3] + y, y2 = yy * boxes[4 * i + 1] + y;
      if (x2 >= 0 && y2 >= 0 && x1 < camera.width && y1 < camera.height) visit(i, x1, y1, x2, y2);
    }
  }

  // The finding at a point of the screen: the nearest, and of several the smallest.
  at(camera, x, y) {
    let best = null, least = Infinity;
    this.each(camera, (i, x1, y1, x2, y2) => {
      const distance = Math.max(x1 - x, x - x2, y1 - y, y - y2, 0), cost = distance + (x2 - x1 + y2 - y1) / 100;
      if (distance <= 8 && cost < least) [best, least] = [this.findings[i], cost];
    });
    return best;
  }

  draw(context, camera, colors) {
    const { spacing, mostDrawn } = Markers, columns = Math.ceil(camera.width / spacing), rows = Math.ceil(camera.height / spacing);
    const counts = new Uint32Array(columns * rows), dots = [], large = [];
    this.each(camera, (i, x1, y1, x2, y2) => {
      if ((x2 - x1 >= 6 || y2 - y1 >= 6) && large.length < mostDrawn) {
        large.push(this.findings[i]);
        return;
      }
      const x = (Math.max(x1, 0) + Math.min(x2, camera.width - 1)) / 2, y = (Math.max(y1, 0) + Math.min(y2, camera.height - 1)) / 2;
      const at = (y / spacing | 0) * columns + (x / spacing | 0);
      if (counts[at]++ === 0) dots.push({ x, y, at, finding: this.findings[i] });
    });
    const faded = this.chosen ? 0.6 : 1;
    for (const finding of large) {
      if (finding !== this.chosen) this.outline(context, camera, ringsOf(finding, this.outlineSteps), colors[finding.fault.tone], 0.35 * faded, 1.5 * faded);
    }
    for (const { x, y, at, finding } of dots) {
      context.fillStyle = context.strokeStyle = colors[finding.fault.tone];
      const size = Math.min(8, 4 + Math.log2(counts[at]) / 2 | 0), crowded = dots.length > 200;
      const corner = (value) => Math.round((crowded && counts[at] > 1 ? (Math.floor(value / spacing) + 0.5) * spacing : value) - size / 2);
      context.fillRect(corner(x), corner(y), size, size);
      if (!crowded) this.ring(context, x, y, 7, 1.5);
    }
    if (this.chosen) this.drawChosen(context, camera, colors);
  }

  outline(context, camera, rings, color, opacity, lineWidth) {
    const m = matrixOf(camera);
    context.beginPath();
    for (const ring of rings) trace(context, clip(project(m, ring), true, camera.width, camera.height), true);
    Object.assign(context, { fillStyle: color, strokeStyle: color, lineWidth, lineJoin: "bevel", globalAlpha: opacity });
    context.fill("evenodd");
    context.globalAlpha = 1;
    context.stroke();
  }

  ring(context, x, y, radius, lineWidth) {
    context.lineWidth = lineWidth;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.stroke();
  }

  drawChosen(context, camera, colors) {
    const finding = this.chosen, color = colors[finding.fault.tone];
    context.setLineDash([6, 4]);
    finding.shapes.forEach(([, box], i) => {
      if (Array.isArray(box)) this.outline(context, camera, ringsOf({ box, steps: [] }), [colors.first, colors.second][i], 0.08, 2);
    });
    context.setLineDash([]);
    this.outline(context, camera, ringsOf(finding, this.outlineSteps), color, 0.5, 2.5);
    const [x1, y1, x2, y2] = mapBox(matrixOf(camera), finding.box), small = x2 - x1 < 16 && y2 - y1 < 16;
    if (x2 < 0 || y2 < 0 || x1 > camera.width || y1 > camera.height) return;
    if (small) this.ring(context, (x1 + x2) / 2, (y1 + y2) / 2, 16, 2.5);
    const x = (Math.max(x1, 0) + Math.min(x2, camera.width)) / 2;
    this.callout(context, x, Math.max(y1 - (small ? 18 : 4), 90), finding.amount, color, colors.paper);
  }

  callout(context, x, y, text, color, ink) {
    Object.assign(context, { font: "600 13px system-ui, sans-serif", textAlign: "center", fillStyle: color });
    const width = context.measureText(text).width + 16;
    context.beginPath();
    context.roundRect(x - width / 2, y - 31, width, 24, 5);
    trace(context, [x - 6, y - 8, x + 6, y - 8, x, y], true);
    context.fill();
    context.fillStyle = ink;
    context.fillText(text, x, y - 14.5);
  }
}
