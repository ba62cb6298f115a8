// The canvas and its camera. While the camera moves, the last painting is moved with it, over
// the first that showed the whole; once it rests, the painter is asked for a new one.
class Picture {
  canvas = element("picture");
  context = this.canvas.getContext("2d", { alpha: false });
  camera = { x: 0, y: 0, scale: 1, aspect: 1, width: 1, height: 1 };
  layers = [];
  features = [];
  requests = 0;

  constructor(settings, markers) {
    this.settings = settings;
    this.markers = markers;
    this.painter = new Worker(URL.createObjectURL(new Blob([element("painter-code").textContent])));
    this.painter.onmessage = ({ data }) => data.error ? showFailure(data.error) : this.receive(data);
    this.painter.onerror = ({ message }) => showFailure(message);
    this.painter.postMessage(element("cells-data").textContent);
    this.measure();
    this.readTheme();
    addEventListener("resize", () => {
      this.measure();
      this.move({});
    });
    matchMedia("(prefers-color-scheme: dark)").onchange = () => {
      this.readTheme();
      this.restyle();
    };
  }

  measure() {
    this.pixelRatio = Math.min(2, devicePixelRatio);
    Object.assign(this.camera, { width: Math.max(1, this.canvas.clientWidth), height: Math.max(1, this.canvas.clientHeight) });
    Object.assign(this.canvas, { width: this.camera.width * this.pixelRatio, height: this.camera.height * this.pixelRatio });
  }

  readTheme() {
    this.colors = Object.fromEntries(["paper", "error", "warning", "added", "first", "second"].map((name) => [name, themeColor(name)]));
  }

  showTop(top) {
    this.top = top;
    this.overview = this.detail = null;
    this.fit();
  }

  // Starts afresh after a change to which layers are shown, or to the theme.
  restyle() {
    this.overview = null;
    this.move({});
  }

  framing([x1, y1, x2, y2], share, width = this.camera.width) {
    const { height, aspect } = this.camera;
    return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, scale: share * Math.min(width / ((x2 - x1) * aspect), height / (y2 - y1)) };
  }

  // Shows everything, beside the panel of layers.
  fit() {
    this.camera.aspect = this.top.aspect;
    const { width, aspect } = this.camera, panel = Math.min(element("layers").offsetWidth, width / 4);
    const view = this.framing(this.top.box, 0.88, width - panel);
    this.move({ ...view, x: view.x + panel / 2 / (view.scale * aspect) });
  }

  // Shows a finding with room for what lies around it. Of a long and narrow violation it shows
  // the middle, near enough to see what is measured.
  visit({ box, shapes }) {
    if (this.settings.unit === "°") this.camera.aspect = Math.max(0.2, Math.cos((box[1] + box[3]) * Math.PI / 360));
    const view = this.framing(box, 0.4), narrow = Math.min(box[2] - box[0], box[3] - box[1]);
    const wanted = shapes.length === 0 && narrow > 0 ? Math.max(view.scale, 14 / narrow) : view.scale;
    const closest = Math.min(this.camera.width, this.camera.height) / this.settings.leastView, whole = this.framing(this.top.box, 1).scale;
    this.move({ ...view, scale: Math.max(Math.min(wanted, closest, 1e6 * whole), 0.7 * whole) }, 0);
  }

  // Zooms about a point of the screen.
  zoom(factor, x = this.camera.width / 2, y = this.camera.height / 2) {
    const { camera } = this, whole = this.framing(this.top.box, 1).scale, [atX, atY] = this.pointAt(x, y);
    const scale = Math.min(Math.max(camera.scale * factor, whole / 8), whole * 1e10), kept = camera.scale / scale;
    this.move({ scale, x: atX + (camera.x - atX) * kept, y: atY + (camera.y - atY) * kept });
  }

  pan(right, down) {
    const { x, y, scale, aspect } = this.camera;
    this.move({ x: x - right / (scale * aspect), y: y + down / scale });
  }

  pointAt(x, y) { return mapBox(inverseOf(matrixOf(this.camera)), [x, y, x, y]); }

  move(change, rest = 60) {
    Object.assign(this.camera, change);
    this.canvas.ariaBusy = true;
    this.requests++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.ask(), rest);
    this.redraw();
  }

  ask() {
    const { camera, layers, features, pixelRatio, requests: number, top: { name } } = this;
    const roots = this.settings.roots.filter(({ top }) => top === name);
    this.painter.postMessage({ number, top: name, camera, layers, features, roots, pixelRatio, paper: this.colors.paper });
  }

  receive(painting) {
    const { number, top, camera } = painting.request;
    if (top !== this.top.name) return;
    const [x1, y1, x2, y2] = mapBox(matrixOf(camera), this.top.box);
    if (this.detail !== this.overview) this.detail?.bitmap.close();
    this.detail = painting;
    if (x1 >= 0 && y1 >= 0 && x2 <= camera.width && y2 <= camera.height && number === this.requests) this.overview ??= painting;
    this.redraw();
    requestAnimationFrame(() => this.canvas.ariaBusy = number !== this.requests);
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      const { context, camera, colors, pixelRatio } = this;
      this.frame = 0;
      context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
      context.fillStyle = colors.paper;
      context.fillRect(0, 0, camera.width, camera.height);
      for (const painting of new Set([this.overview, this.detail])) {
        if (painting) this.drawPainting(painting);
      }
      this.markers.draw(context, camera, colors);
      this.drawScale();
    });
  }

  // Leaves out a painting that is blown up so far that it would only show a blur.
  drawPainting({ request: { camera }, bitmap }) {
    const shown = mapBox(inverseOf(matrixOf(camera)), [0, 0, camera.width, camera.height]);
    const [x1, y1, x2, y2] = mapBox(matrixOf(this.camera), shown).map((value) => Math.round(value * 64) / 64);
    if (this.camera.scale < 40 * camera.scale) this.context.drawImage(bitmap, x1, y1, x2 - x1, y2 - y1);
  }

  // The bar is true for y; for degrees, x is drawn shorter.
  drawScale() {
    const { unit } = this.settings, metres = unit === "°" ? 111195 : unit === "m" ? 1 : 0;
    const pixels = this.camera.scale / (metres || 1), power = 10 ** Math.floor(Math.log10(140 / pixels));
    const length = power * [5, 2, 1].find((times) => times * power * pixels <= 140.01);
    const label = !metres ? `${digits(length, 1)} ${unit}` : length >= 1000 ? `${digits(length / 1000, 1)} km` : `${digits(length, 1)} m`;
    Object.assign(element("bar"), { textContent: label }).style.width = length * pixels + "px";
  }
}

function showFailure(cause) {
  Object.assign(element("status"), { hidden: false, textContent: "This browser cannot draw the picture: " + cause });
}
