// What the viewer and the painter both need. A box is [xmin, ymin, xmax, ymax], a list of
// points is [x, y, x, y, ...], and a matrix [xx, xy, yx, yy, x, y] maps them.

async function unpack(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// A camera looks at the point (x, y), with `scale` pixels for a unit of y.
function matrixOf({ x, y, scale, aspect, width, height }) {
  return [scale * aspect, 0, 0, -scale, width / 2 - x * scale * aspect, height / 2 + y * scale];
}

function inverseOf([xx, xy, yx, yy, x, y]) {
  const det = xx * yy - xy * yx;
  return [yy / det, -xy / det, -yx / det, xx / det, (xy * y - yy * x) / det, (yx * x - xx * y) / det];
}

function mapBox(m, [x1, y1, x2, y2]) {
  const { min, max } = Math;
  return [
    min(m[0] * x1, m[0] * x2) + min(m[1] * y1, m[1] * y2) + m[4], min(m[2] * x1, m[2] * x2) + min(m[3] * y1, m[3] * y2) + m[5],
    max(m[0] * x1, m[0] * x2) + max(m[1] * y1, m[1] * y2) + m[4], max(m[2] * x1, m[2] * x2) + max(m[3] * y1, m[3] * y2) + m[5],
  ];
}

// Maps points to the screen. Of a long list it drops those within half a pixel of the last.
function project(m, points) {
  const mapped = [], detail = points.length > 32 ? 0.5 : -1;
  let lastX = Infinity, lastY = Infinity;
  for (let i = 0; i < points.length; i += 2) {
    const x = m[0] * points[i] + m[1] * points[i + 1] + m[4], y = m[2] * points[i] + m[3] * points[i + 1] + m[5];
    if (Math.abs(x - lastX) > detail || Math.abs(y - lastY) > detail) mapped.push(lastX = x, lastY = y);
  }
  return mapped;
}

// Cuts a ring or a line to just beyond the screen, since a canvas misdraws what reaches far out.
function clip(points, closed, width, height) {
  const margin = 16;
  for (const [axis, limit, sign] of [[0, -margin, 1], [0, width + margin, -1], [1, -margin, 1], [1, height + margin, -1]]) {
    let outside = false;
    for (let i = axis; i < points.length && !outside; i += 2) outside = (points[i] - limit) * sign < 0;
    if (outside) points = clipToSide(points, closed, axis, limit, sign);
  }
  return points;
}

function clipToSide(points, closed, axis, limit, sign) {
  const kept = [];
  for (let i = 0, before = closed ? points.length - 2 : 0; i < points.length; before = i, i += 2) {
    const from = (points[before + axis] - limit) * sign, to = (points[i + axis] - limit) * sign;
    if (from < 0 !== to < 0) {
      const along = from / (from - to);
      kept.push(points[before] + along * (points[i] - points[before]), points[before + 1] + along * (points[i + 1] - points[before + 1]));
    }
    if (to >= 0) kept.push(points[i], points[i + 1]);
  }
  return kept;
}

// A ring ends with a line to its start, because closePath gets slow on a long path.
function trace(path, points, closed) {
  if (points.length === 0) return;
  path.moveTo(points[0], points[1]);
  for (let i = 2; i < points.length; i += 2) path.lineTo(points[i], points[i + 1]);
  if (closed) path.lineTo(points[0], points[1]);
}
