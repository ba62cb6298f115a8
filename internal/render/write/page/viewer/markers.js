// Draws the findings over the picture of the layers, afresh for each frame.
class Markers {
  static spacing = 12; // findings too small to draw share a dot within this many pixels
  static mostOutlined = 1000;
  static crowd = 200;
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

  // Beside a chosen finding the others are faint, and in a crowd only those of its rule show.
  draw(context, camera, colors) {
    const { chosen } = this;
    let { large, dots } = this.arrange(camera, () => true);
    if (chosen && large.length + dots.length > Markers.crowd) ({ large, dots } = this.arrange(camera, (i) => this.findings[i].fault.rule === chosen.fault.rule));
    const many = large.length > 30, opacity = chosen ? (many ? 0 : 0.12) : many ? 0.12 : 0.35, lineWidth = chosen ? 0.6 : many ? 1 : 1.5;
    for (const finding of large) this.outline(context, camera, ringsOf(finding, this.outlineSteps), colors[finding.fault.tone], opacity, lineWidth);
    context.globalAlpha = chosen ? 0.55 : 1;
    this.drawDots(context, dots, colors);
    context.globalAlpha = 1;
    if (chosen) this.drawChosen(context, camera, colors);
  }

  // Picks the findings in view that are large enough to outline, and gathers the rest into dots.
  arrange(camera, wanted) {
    const { spacing, mostOutlined } = Markers, sizeClass = (width, height) => 32 - Math.clz32(Math.min(Math.max(width, height) / 6, 1e9));
    const classes = new Uint32Array(33);
    this.each(camera, (i, x1, y1, x2, y2) => classes[sizeClass(x2 - x1, y2 - y1)] += wanted(i));
    let least = classes.length;
    for (let total = 0; least > 1 && (total += classes[least - 1]) <= mostOutlined;) least--;

    const columns = Math.ceil(camera.width / spacing), squares = new Array(columns * Math.ceil(camera.height / spacing)), dots = [], large = [];
    this.each(camera, (i, x1, y1, x2, y2) => {
      if (!wanted(i)) return;
      if (sizeClass(x2 - x1, y2 - y1) >= least) {
        large.push(this.findings[i]);
        return;
      }
      const x = (Math.max(x1, 0) + Math.min(x2, camera.width - 1)) / 2, y = (Math.max(y1, 0) + Math.min(y2, camera.height - 1)) / 2;
      const at = (y / spacing | 0) * columns + (x / spacing | 0);
      if (!squares[at]) dots.push(squares[at] = { x, y, count: 0, tone: this.findings[i].fault.tone });
      squares[at].count++;
    });
    return { large, dots };
  }

  drawDots(context, dots, colors) {
    const { spacing } = Markers, crowded = dots.length > Markers.crowd;
    let current;
    for (const { x, y, count, tone } of dots) {
      if (tone !== current) context.fillStyle = context.strokeStyle = colors[current = tone];
      const size = Math.min(8, (crowded ? 3 : 4) + Math.log2(count) / 2 | 0);
      const corner = (value) => Math.round((crowded && count > 1 ? (Math.floor(value / spacing) + 0.5) * spacing : value) - size / 2);
      context.fillRect(corner(x), corner(y), size, size);
      if (!crowded) this.ring(context, x, y, 7, 1.5);
    }
  }

  outline(context, camera, rings, color, opacity, lineWidth) {
    const m = matrixOf(camera);
    context.beginPath();
    for (const ring of rings) trace(context, clip(project(m, ring), true, camera.width, camera.height), true);
    Object.assign(context, { fillStyle: color, strokeStyle: color, lineWidth, lineJoin: "bevel", globalAlpha: opacity });
    if (opacity > 0) context.fill("evenodd");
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
    const rings = ringsOf(finding, this.outlineSteps);
    this.outline(context, camera, rings, colors.paper, 0, 5);
    this.outline(context, camera, rings, color, 0.5, 2.5);
    const [x1, y1, x2, y2] = mapBox(matrixOf(camera), finding.box), small = x2 - x1 < 16 && y2 - y1 < 16;
    if (x2 < 0 || y2 < 0 || x1 > camera.width || y1 > camera.height) return;
    if (small) this.ring(context, (x1 + x2) / 2, (y1 + y2) / 2, 16, 2.5);
    const peaks = rings.flatMap((ring) => project(matrixOf(camera), ring)).filter((_, i, points) => i % 2 === 0 && points[i + 1] < y1 + 1);
    const [left, right] = peaks.length > 0 && y1 >= 100 && !small ? [peaks[0], peaks[1] ?? peaks[0]].sort((a, b) => a - b) : [x1, x2];
    const x = (Math.max(left, 0) + Math.min(right, camera.width)) / 2;
    this.callout(context, x, y1 < 100 ? (Math.max(y1, 100) + Math.min(y2, camera.height)) / 2 : y1 - (small ? 18 : 4), finding.amount, color, colors.paper);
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
