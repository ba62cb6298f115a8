// Drag to pan, turn the wheel or pinch to zoom, and click to pick.
function followGestures(picture, pick) {
  const { canvas } = picture, pointers = new Map();
  let travelled = 0;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = 0;
  };
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const decimals = Math.min(12, Math.max(0, Math.ceil(Math.log10(picture.camera.scale))));
    element("pointer").textContent = picture.pointAt(x, y).slice(0, 2).map((value) => value.toFixed(decimals)).join(", ");
    if (!pointers.has(pointerId)) return;
    const [lastX, lastY] = pointers.get(pointerId), other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(x - lastX, y - lastY);
    if (!other) picture.pan(x - lastX, y - lastY);
    else picture.zoom((1 + Math.hypot(x - other[0], y - other[1])) / (1 + Math.hypot(lastX - other[0], lastY - other[1])), ...other);
  };
  canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  canvas.onclick = ({ offsetX, offsetY }) => {
    if (travelled < 5) pick(offsetX, offsetY);
  };
  canvas.ondblclick = ({ offsetX, offsetY }) => picture.zoom(2, offsetX, offsetY);
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 4 : 1);
    picture.zoom(2 ** (-Math.min(Math.max(pixels, -300), 300) / 250), event.offsetX, event.offsetY);
  }, { passive: false });
}
