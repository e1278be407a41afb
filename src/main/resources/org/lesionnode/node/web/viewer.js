// Shows one outline on the slices of a review: now, at the prior, subtracted, and on the whole slice.
"use strict";

// The grey values that are shown as black and as white. The later windows set lesions apart from the cortex.
const WINDOWS = [[0, 255], [60, 220], [100, 200]];
const LEAST_FIELD_MM = 44;
const ZOOM_STEP = 1.4;
const OUTLINE_COLOUR = "#ffb000";

function voxelsOf(runs) {
  const voxels = new Set();
  for (let run = 0; run < runs.length; run += 2) {
    for (let at = 0; at < runs[run + 1]; at++) voxels.add(runs[run] + at);
  }
  return voxels;
}

function positionOf(voxel, { columns, rows }) {
  return [voxel % columns, Math.floor(voxel / columns) % rows, Math.floor(voxel / (columns * rows))];
}

class Viewer {
  outlined = true;
  flickered = false;
  levels = WINDOWS[0];
  #slices = new Map();
  #item;

  constructor(element) {
    this.element = element;
    element.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (event.ctrlKey) this.zoom(-Math.sign(event.deltaY));
      else this.scroll(Math.sign(event.deltaY));
    }, { passive: false });
    element.addEventListener("pointermove", (event) => {
      if (event.buttons !== 1 || event.pointerType === "touch") return;
      const level = (this.levels[0] + this.levels[1] + event.movementY) / 2;
      const width = Math.max(10, this.levels[1] - this.levels[0] + event.movementX);
      this.levels = [level - width / 2, level + width / 2];
      this.draw();
    });
  }

  // The function fetches a slice's bytes by its index.
  open(review, fetchSlice) {
    this.review = review;
    this.fetchSlice = fetchSlice;
    this.#slices = new Map();
    this.#item = undefined;
  }

  show(item) {
    if (item === this.#item) return;
    this.#item = item;
    this.flickered = false;
    this.#frame();
  }

  prefetch(item) {
    if (item) this.#slice(item.slice);
  }

  // Centres on what the outline has on its first slice.
  #frame() {
    const { layout } = this.review;
    this.z = this.#item.slice;
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const [x, y] of this.#pixels()) {
      box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x + 1), Math.max(box[3], y + 1));
    }
    const area = box[0] < box[2] ? [box[0], box[1], box[2] - box[0], box[3] - box[1]] : layout.head;
    this.field = this.#fieldOf(area, 1.4);
    this.draw();
  }

  #fieldOf([left, top, width, height], room) {
    const [across, down] = this.review.layout.spacingMm;
    return { x: left + width / 2, y: top + height / 2, mm: Math.max(LEAST_FIELD_MM, room * width * across, room * height * down) };
  }

  #pixels() {
    return [...this.#item.outline].map((voxel) => positionOf(voxel, this.review.layout)).filter(([, , z]) => z === this.z);
  }

  scroll(by) {
    this.z = Math.max(0, Math.min(this.review.layout.sliceNumbers.length - 1, this.z + by));
    this.draw();
  }

  zoom(steps) {
    this.field.mm = Math.max(8, Math.min(400, this.field.mm / ZOOM_STEP ** steps));
    this.draw();
  }

  nextWindow() {
    this.levels = WINDOWS[(WINDOWS.indexOf(this.levels) + 1) % WINDOWS.length];
    this.draw();
  }

  toggle(what) {
    this[what] = !this[what];
    this.draw();
  }

  reset() {
    Object.assign(this, { outlined: true, flickered: false, levels: WINDOWS[0] });
    this.#frame();
  }

  #slice(z) {
    const slices = this.#slices;
    if (!slices.has(z)) {
      const slice = {};
      slices.set(z, slice);
      this.fetchSlice(z).then((bytes) => {
        slice.bytes = bytes;
        this.draw();
      }, () => slices.delete(z));
    }
    return slices.get(z).bytes;
  }

  // A slice that has not come yet is black, so that no outline is ever seen on another lesion's picture.
  draw() {
    if (!this.#item) return;
    const { layout, sides, showsPrior } = this.review;
    const bytes = this.#slice(this.z);
    const pixels = this.outlined ? this.#pixels() : [];
    const plane = (index, levels) => bytes && this.#picture(bytes, index, levels);
    const now = plane(0, this.levels);
    const prior = showsPrior && plane(1, this.levels);
    this.#paint("now", this.flickered ? prior : now, this.field, this.flickered ? [] : pixels);
    this.#paint("whole", now, this.#fieldOf(layout.head, 1.05), pixels, this.field);
    if (showsPrior) {
      // The prior stays bare: an outline would make the eye see a lesion in it.
      this.#paint("prior", prior, this.field, []);
      this.#paint("subtraction", plane(2, WINDOWS[0]), this.field, pixels);
    }
    document.getElementById("now-name").textContent = this.flickered ? "Prior, in place of now" : "Now";
    document.getElementById("slice-name").textContent = `${sides[0]} · Slice ${layout.sliceNumbers[this.z]} · ${sides[1]}`;
    this.element.ariaBusy = String(!bytes);
  }

  #picture(bytes, index, [black, white]) {
    const { columns, rows } = this.review.layout;
    const image = new ImageData(columns, rows);
    image.data.fill(255);
    for (let at = 0; at < columns * rows; at++) {
      const grey = ((bytes[index * columns * rows + at] - black) * 255) / (white - black);
      image.data[4 * at] = image.data[4 * at + 1] = image.data[4 * at + 2] = grey;
    }
    const picture = new OffscreenCanvas(columns, rows);
    picture.getContext("2d").putImageData(image, 0, 0);
    return picture;
  }

  #paint(id, picture, field, pixels, marked) {
    const canvas = document.getElementById(id);
    const context = canvas.getContext("2d");
    context.resetTransform();
    context.fillRect(0, 0, canvas.width, canvas.height);
    if (!picture) return;
    const { spacingMm, upright } = this.review.layout;
    const turn = upright.transposed ? [0, upright.down, upright.across, 0] : [upright.across, 0, 0, upright.down];
    const scale = canvas.width / field.mm;
    const toCanvas = new DOMMatrix([...turn, canvas.width / 2, canvas.height / 2])
      .scale(scale * spacingMm[0], scale * spacingMm[1])
      .translate(-field.x, -field.y);
    context.setTransform(toCanvas);
    context.drawImage(picture, 0, 0);
    context.resetTransform();
    const stroke = (path, colour, width) => {
      const placed = new Path2D();
      placed.addPath(path, toCanvas);
      Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: "square" });
      context.stroke(placed);
    };
    stroke(edgesOf(pixels), OUTLINE_COLOUR, 1.5);
    if (marked) {
      const box = new Path2D();
      const [width, height] = [marked.mm / spacingMm[0], marked.mm / spacingMm[1]];
      box.rect(marked.x - width / 2, marked.y - height / 2, width, height);
      stroke(box, "#8ab8f5", 1);
    }
  }
}

function edgesOf(pixels) {
  const inside = new Set(pixels.map(([x, y]) => x + "," + y));
  const path = new Path2D();
  for (const [x, y] of pixels) {
    for (const [across, down] of [[-1, 0], [1, 0], [0, -1], [0, 1]]) {
      if (inside.has(x + across + "," + (y + down))) continue;
      path.moveTo(x + Math.max(0, across), y + Math.max(0, down));
      path.lineTo(x + (across < 0 ? 0 : 1), y + (down < 0 ? 0 : 1));
    }
  }
  return path;
}
