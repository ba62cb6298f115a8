// The ways to take the shapes in view: count them, outline them, or shade by their density.

class Sink {
  grain = 0;
  full = false;

  constructor({ width, height }) {
    this.width = width;
    this.height = height;
  }

  // The rings of a figure on the screen. Outlines run the same way even under a mirror.
  ringsOf(figure, m) {
    const mirrored = m[0] * m[3] > m[1] * m[2];
    return figure.rings.map((ring) => {
      const points = clip(project(m, ring), !figure.lines, this.width, this.height);
      return mirrored ? points : points.map((_, i) => points[(points.length - 1 - i) ^ 1]);
    });
  }
}

class Counter extends Sink {
  left = 30000;

  rect() { this.full = --this.left < 0; }
  figure() { this.rect(); }
}

class Outliner extends Sink {
  areas = new Path2D();
  lines = new Path2D();

  rect(x1, y1, x2, y2) {
    x1 = Math.max(x1, -8), y1 = Math.max(y1, -8);
    this.areas.rect(x1, y1, Math.min(x2, this.width + 8) - x1, Math.min(y2, this.height + 8) - y1);
  }

  figure(figure, m) {
    for (const ring of this.ringsOf(figure, m)) {
      if (figure.lines && ring.length === 2) this.lines.rect(ring[0] - 1, ring[1] - 1, 2, 2);
      else trace(figure.lines ? this.lines : this.areas, ring, !figure.lines);
    }
  }

  paint(context, color, fill, stroke, lineWidth) {
    Object.assign(context, { fillStyle: color, strokeStyle: color, lineWidth, lineJoin: "bevel", globalAlpha: fill });
    context.fill(this.areas);
    context.globalAlpha = stroke;
    context.stroke(this.areas);
    context.lineWidth = lineWidth + 0.5;
    context.stroke(this.lines);
  }
}

// Finds how much of each pixel a layer covers. It notes only the corners of each rectangle,
// in a table whose running sums across and down are the coverage, so size costs nothing.
class Shader extends Sink {
  grain = 4;
  stride = this.width + 2;
  corners = new Float64Array(this.stride * (this.height + 2));

  corner(x, y, weight) {
    x = x < 0 ? 0 : x > this.width ? this.width : x;
    y = y < 0 ? 0 : y > this.height ? this.height : y;
    const column = x | 0, row = y | 0, at = row * this.stride + column;
    const right = x - column, lower = (y - row) * weight, upper = weight - lower, corners = this.corners;
    corners[at] += upper - right * upper;
    corners[at + 1] += right * upper;
    corners[at + this.stride] += lower - right * lower;
    corners[at + this.stride + 1] += right * lower;
  }

  rect(x1, y1, x2, y2, weight = 1) {
    this.corner(x1, y1, weight);
    this.corner(x2, y1, -weight);
    this.corner(x1, y2, -weight);
    this.corner(x2, y2, weight);
  }

  tint(x1, y1, x2, y2, area) {
    if (x2 > x1 && y2 > y1) this.rect(x1, y1, x2, y2, Math.min(1, area / ((x2 - x1) * (y2 - y1))));
  }

  figure(figure, m) {
    const [x1, y1, x2, y2] = mapBox(m, figure.box);
    if (!figure.lines && Math.max(x2 - x1, y2 - y1) < this.grain) {
      this.tint(x1, y1, x2, y2, figure.area * Math.abs(m[0] * m[3] - m[1] * m[2]));
      return;
    }
    for (const ring of this.ringsOf(figure, m)) {
      for (let i = 0, from = figure.lines ? 0 : ring.length - 2; i < ring.length; from = i, i += 2) {
        this.edge(ring[from], ring[from + 1], ring[i], ring[i + 1], figure.lines);
      }
    }
  }

  // An edge of an area becomes a stair of upright steps, and a line a row of dots.
  edge(x1, y1, x2, y2, line) {
    if (y1 === y2 && !line) return;
    const steps = x1 === x2 && !line ? 1 : Math.max(1, Math.ceil(Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1))));
    const dx = (x2 - x1) / steps, dy = (y2 - y1) / steps;
    for (let i = 0, x = x1 + dx / 2, y = y1; i < steps; i++, x += dx, y += dy) {
      if (line) {
        this.rect(x - 0.6, y - 0.6, x + 0.6, y + 0.6);
      } else {
        this.corner(x, y, -1);
        this.corner(x, y + dy, 1);
      }
    }
  }

  // Lays the colour over an image by the coverage, and starts afresh.
  paint({ data }, color, opacity) {
    const { width, height, stride, corners } = this, sums = new Float64Array(width);
    const [red, green, blue] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = 0, across = 0; column < width; column++, at += 4) {
        const coverage = sums[column] += across += corners[row * stride + column];
        if (coverage < 0.004) continue;
        const alpha = opacity * (coverage > 1 ? 1 : coverage);
        data[at] += (red - data[at]) * alpha;
        data[at + 1] += (green - data[at + 1]) * alpha;
        data[at + 2] += (blue - data[at + 2]) * alpha;
      }
    }
    corners.fill(0);
  }
}
