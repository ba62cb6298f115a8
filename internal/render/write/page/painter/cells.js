// Reads the cells that internal/render/scene writes, and walks those in view.

// Each cell also gets the area that each layer covers in it and below it.
function readCells(rows) {
  const cells = [];
  for (const [bounds, shapes, groups] of rows) {
    const cell = { bounds, shapes: new Map(), groups: [], areas: new Map() };
    const cover = (layer, area) => cell.areas.set(layer, (cell.areas.get(layer) ?? 0) + area);
    for (const [layer, rects, figures] of shapes) {
      const own = { rects: readRects(rects), figures: readFigures(figures) };
      cell.shapes.set(layer, own);
      cover(layer, areaOf(own));
    }
    for (const row of groups) {
      const group = readGroup(row, cells);
      cell.groups.push(group);
      for (const [layer, area] of group.cell.areas) {
        cover(layer, area * group.magnifies * group.columns * group.rows * group.origins.length / 2);
      }
    }
    cells.push(cell);
  }
  return cells;
}

function readRects(steps) {
  const rects = new Float64Array(steps.length);
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 4) {
    rects[i] = x += steps[i];
    rects[i + 1] = y += steps[i + 1];
    rects[i + 2] = x + steps[i + 2];
    rects[i + 3] = y + steps[i + 3];
  }
  return rects;
}

function readFigures(steps) {
  const figures = [];
  for (let at = 0, feature = 0, x = 0, y = 0; at < steps.length;) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    const figure = { feature: feature += steps[at++], lines: steps[at++] === 1, rings: [], box, area: 0 };
    for (let rings = steps[at++]; rings > 0; rings--) {
      const ring = new Array(2 * steps[at++]);
      for (let i = 0; i < ring.length; i += 2) {
        if (i > 0) figure.area += ((x - ring[0]) * steps[at + 1] - (y - ring[1]) * steps[at]) / 2;
        ring[i] = x += steps[at++];
        ring[i + 1] = y += steps[at++];
        box[0] = Math.min(box[0], x), box[1] = Math.min(box[1], y), box[2] = Math.max(box[2], x), box[3] = Math.max(box[3], y);
      }
      figure.rings.push(ring);
    }
    figures.push(figure);
  }
  return figures;
}

function areaOf({ rects, figures }) {
  let area = 0;
  for (let i = 0; i < rects.length; i += 4) area += (rects[i + 2] - rects[i]) * (rects[i + 3] - rects[i + 1]);
  return figures.reduce((sum, figure) => sum + figure.area, area);
}

function readGroup([index, turn, [columns, rows, columnX, columnY, rowX, rowY], origins], cells) {
  for (let i = 2; i < origins.length; i++) origins[i] += origins[i - 2];
  const group = { cell: cells[index], turn, columns, rows, columnX, columnY, rowX, rowY, origins };
  group.magnifies = Math.abs(turn[0] * turn[3] - turn[1] * turn[2]);
  group.member = mapBox([...turn, 0, 0], group.cell.bounds);
  group.whole = swept(group, columns, rows);
  return group;
}

// The box around the first members of an array.
function swept({ member, columnX, columnY, rowX, rowY }, columns, rows) {
  const [x1, y1, x2, y2] = mapBox([columnX, rowX, columnY, rowY, 0, 0], [0, 0, columns - 1, rows - 1]);
  return [member[0] + x1, member[1] + y1, member[2] + x2, member[3] + y2];
}

// Gives a sink what one layer shows of a cell. A sink has the screen's `width` and `height`,
// and takes rect and figure until it is `full`. If its `grain` is above 0, it takes a tint in
// place of each cell of fewer pixels than that.
function walk(cell, layer, m, sink) {
  const view = mapBox(inverseOf(m), [-4, -4, sink.width + 4, sink.height + 4]);
  const shapes = cell.shapes.get(layer);
  if (shapes) walkShapes(shapes, view, m, sink);
  for (const group of cell.groups) {
    if (group.cell.areas.has(layer) && !sink.full) walkGroup(group, layer, view, m, sink);
  }
}

function walkShapes({ rects, figures }, [left, bottom, right, top], m, sink) {
  const upright = m[1] === 0 && m[2] === 0 || m[0] === 0 && m[3] === 0;
  for (let i = 0; i < rects.length && rects[i + 1] <= top && !sink.full; i += 4) {
    const x1 = rects[i], y1 = rects[i + 1], x2 = rects[i + 2], y2 = rects[i + 3];
    if (x2 < left || x1 > right || y2 < bottom) continue;
    if (upright) {
      const ax = m[0] * x1 + m[1] * y1 + m[4], ay = m[2] * x1 + m[3] * y1 + m[5];
      const bx = m[0] * x2 + m[1] * y2 + m[4], by = m[2] * x2 + m[3] * y2 + m[5];
      sink.rect(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
    } else {
      sink.figure({ rings: [[x1, y1, x2, y1, x2, y2, x1, y2]], box: [x1, y1, x2, y2], area: (x2 - x1) * (y2 - y1) }, m);
    }
  }
  for (let i = 0; i < figures.length && !sink.full; i++) {
    const box = figures[i].box;
    if (box[2] >= left && box[0] <= right && box[3] >= bottom && box[1] <= top) sink.figure(figures[i], m);
  }
}

function walkGroup(group, layer, [left, bottom, right, top], m, sink) {
  const { origins, whole, member } = group;
  let place;
  for (let i = 0; i < origins.length && !sink.full; i += 2) {
    const x = origins[i], y = origins[i + 1];
    if (x + whole[2] < left || x + whole[0] > right || y + whole[3] < bottom || y + whole[1] > top) continue;
    place ??= placer(group, layer, m, sink);
    if (group.columns * group.rows === 1) {
      place.at(x, y, 1, 1);
    } else {
      const offsets = [left - x - member[2], bottom - y - member[3], right - x - member[0], top - y - member[1]];
      walkArray(group, x, y, offsets, place, sink);
    }
  }
}

// Draws members of a group: in full, or as one tint for a block of `columns` by `rows`.
function placer(group, layer, m, sink) {
  const { cell, turn, member } = group, scale = Math.hypot(m[0], m[2]);
  const screenX = (x, y) => m[0] * x + m[1] * y + m[4], screenY = (x, y) => m[2] * x + m[3] * y + m[5];
  if (Math.max(member[2] - member[0], member[3] - member[1]) * scale >= sink.grain) {
    const xx = m[0] * turn[0] + m[1] * turn[2], xy = m[0] * turn[1] + m[1] * turn[3];
    const yx = m[2] * turn[0] + m[3] * turn[2], yy = m[2] * turn[1] + m[3] * turn[3];
    return { columns: 1, rows: 1, at: (x, y) => walk(cell, layer, [xx, xy, yx, yy, screenX(x, y), screenY(x, y)], sink) };
  }
  const area = cell.areas.get(layer) * group.magnifies * Math.abs(m[0] * m[3] - m[1] * m[2]);
  const block = (count, x, y) => Math.min(count, Math.ceil(sink.grain / 2 / (Math.hypot(x, y) * scale)));
  const linear = [m[0], m[1], m[2], m[3], 0, 0], single = mapBox(linear, member);
  return {
    columns: block(group.columns, group.columnX, group.columnY),
    rows: block(group.rows, group.rowX, group.rowY),
    at(x, y, columns, rows) {
      const box = columns * rows === 1 ? single : mapBox(linear, swept(group, columns, rows));
      const atX = screenX(x, y), atY = screenY(x, y);
      sink.tint(atX + box[0], atY + box[1], atX + box[2], atY + box[3], area * columns * rows);
    },
  };
}

// Places the members whose offset from the origin lies in a box.
function walkArray({ columns, rows, columnX, columnY, rowX, rowY }, x, y, offsets, place, sink) {
  const [x1, y1, x2, y2] = offsets, farX = (columns - 1) * columnX, farY = (columns - 1) * columnY;
  const starts = [x1 - Math.max(farX, 0), y1 - Math.max(farY, 0), x2 - Math.min(farX, 0), y2 - Math.min(farY, 0)];
  const [firstRow, endRow] = stepsWithin(starts, rowX, rowY, rows);
  for (let row = firstRow; row < endRow && !sink.full; row += place.rows) {
    const atX = row * rowX, atY = row * rowY;
    const [first, end] = stepsWithin([x1 - atX, y1 - atY, x2 - atX, y2 - atY], columnX, columnY, columns);
    for (let column = first; column < end && !sink.full; column += place.columns) {
      place.at(x + atX + column * columnX, y + atY + column * columnY, Math.min(place.columns, end - column), Math.min(place.rows, endRow - row));
    }
  }
}

// The range of whole multiples of a step, below count, that lie in a box.
function stepsWithin(box, stepX, stepY, count) {
  let first = 0, last = count - 1;
  for (const [low, high, step] of [[box[0], box[2], stepX], [box[1], box[3], stepY]]) {
    if (step !== 0) {
      first = Math.max(first, Math.ceil(Math.min(low / step, high / step)));
      last = Math.min(last, Math.floor(Math.max(low / step, high / step)));
    } else if (low > 0 || high < 0) {
      return [0, 0];
    }
  }
  return [first, last + 1];
}
