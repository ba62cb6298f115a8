// Paints the layers away from the page's own thread, which so stays free to pan and zoom.
// The first message holds the cells. Each further one asks for a picture.

let loading, latest;

onmessage = async ({ data: request }) => {
  try {
    if (!loading) {
      loading = unpack(request).then(readCells);
      return;
    }
    latest = request;
    const bitmap = await paint(await loading, request);
    if (bitmap) postMessage({ request, bitmap }, [bitmap]);
  } catch (error) {
    postMessage({ error: String(error) });
  }
};

// Gives up as soon as a newer request has come.
async function paint(cells, request) {
  const { camera, layers, roots, paper } = request, [xx, , , yy, x, y] = matrixOf(camera);
  const placed = roots.map(({ cell, scale }) => ({ cell: cells[cell], m: [xx * scale, 0, 0, yy * scale, x, y] }));
  const fill = (sink, layer) => placed.forEach(({ cell, m }) => walk(cell, layer.index, m, sink));
  const counter = new Counter(camera);
  layers.forEach((layer) => fill(counter, layer));

  const ratio = counter.full ? 1 : request.pixelRatio;
  const canvas = new OffscreenCanvas(camera.width * ratio, camera.height * ratio);
  const context = canvas.getContext("2d", { alpha: false, willReadFrequently: true });
  context.scale(ratio, ratio);
  context.fillStyle = paper;
  context.fillRect(0, 0, camera.width, camera.height);
  const shader = counter.full && new Shader(camera), image = shader && context.getImageData(0, 0, camera.width, camera.height);
  for (const layer of styled(layers, placed)) {
    await new Promise((resume) => setTimeout(resume));
    if (request !== latest) return null;
    const sink = shader || new Outliner(camera);
    fill(sink, layer);
    if (shader) shader.paint(image, layer.color, layer.shade);
    else sink.paint(context, layer.color, layer.fill, layer.stroke, layer.lineWidth);
  }
  if (shader) context.putImageData(image, 0, 0);
  for (const feature of request.features) highlight(context, camera, placed, feature);
  return canvas.transferToImageBitmap();
}

// Puts the layers in the order of painting. Wells and outlines, which blanket a chip, go
// below and are faint. The layers of the chosen finding go on top, and dim all others.
function styled(layers, placed) {
  const focused = layers.some((layer) => layer.involved), thin = Math.min(1, 2.5 / Math.sqrt(layers.length));
  return layers.map((layer) => {
    const shares = placed.map(({ cell: { areas, bounds: [x1, y1, x2, y2] } }) => (areas.get(layer.index) ?? 0) / ((x2 - x1) * (y2 - y1) || 1));
    const share = Math.min(1, Math.max(0, ...shares)), weight = layers.length > 2 ? thin * (1 - 0.85 * share) : 0.7;
    if (layer.involved) return { ...layer, rank: 2 - share, shade: 0.65 - 0.3 * share, fill: 0.33 - 0.2 * share, stroke: 1, lineWidth: 1.25 };
    const dim = focused ? 0.3 : 1;
    return { ...layer, rank: -share, shade: 0.8 * weight * dim, fill: 0.3 * weight * dim, stroke: focused ? 0.3 : 0.85, lineWidth: 1 };
  }).sort((a, b) => a.rank - b.rank);
}

function highlight(context, camera, placed, { layer, index, color }) {
  const outliner = new Outliner(camera);
  for (const { cell, m } of placed) {
    for (const figure of cell.shapes.get(layer)?.figures ?? []) {
      if (figure.feature === index) outliner.figure(figure, m);
    }
  }
  outliner.paint(context, color, 0.16, 1, 2);
}
