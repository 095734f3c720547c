// A frame's strokes, the time a plotter takes to reach each point, and how to paint them.

const LOOKS = {
  paper: { sheet: "#fffdf7", ink: (pen) => pen.colour, lifted: "#2f7fc1a0" },
  film: { sheet: "#15181a", ink: (pen) => (pen.width > 0.28 ? "#f4f8f4" : "#aebbb8"), lifted: "#e0a040a0" },
};
const POINTS_IN_A_PATH = 500; // a canvas slows down sharply on long paths

function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

class Ink {
  constructor(frame) {
    this.frame = frame;
    this.points = new Float32Array(decode(frame.points).buffer);
    this.penAt = decode(frame.penAt);
    this.count = this.penAt.length;
    this.times = new Float64Array(this.count);
    let x = 0, y = 0, time = 0;
    for (let i = 0; i < this.count; i++) {
      const nextX = this.points[2 * i], nextY = this.points[2 * i + 1];
      time += Math.max(Math.abs(nextX - x), Math.abs(nextY - y)) / frame.step / job.stepsPerSecond;
      if (!this.penAt[i]) time += 2 * job.secondsToRaiseOrLower;
      this.times[i] = time;
      x = nextX;
      y = nextY;
    }
    this.duration = time;
  }

  /** How many points the pen has reached by a time. */
  reachedBy(time) {
    let low = 0, high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Where a point falls on a canvas. Point -1 is the corner that the pen starts from. */
  place(i, view) {
    const x = i < 0 ? 0 : this.points[2 * i], y = i < 0 ? 0 : this.points[2 * i + 1];
    return [view.left + x * view.scale, view.top + (this.frame.height - y) * view.scale];
  }

  /** The view that shows the whole frame in the middle of a canvas. */
  fittedTo({ width, height }, share) {
    const scale = share * Math.min(width / this.frame.width, height / this.frame.height);
    return { scale, left: (width - scale * this.frame.width) / 2, top: (height - scale * this.frame.height) / 2 };
  }

  paintSheet(context, view, look) {
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    context.fillStyle = look.sheet;
    context.fillRect(view.left, view.top, this.frame.width * view.scale, this.frame.height * view.scale);
  }

  style(context, number, view, look) {
    const pen = this.frame.pens[number];
    context.strokeStyle = pen ? look.ink(pen) : look.lifted;
    context.lineWidth = pen ? Math.max(0.5, pen.width * view.scale) : 0.8;
    context.lineCap = context.lineJoin = "round";
  }

  /** Paint the moves that end at points `from` up to `to`, less those too small or far to see. */
  paint(context, from, to, view, look, showLifted) {
    const { width, height } = context.canvas, { points, penAt } = this;
    const bottom = view.top + this.frame.height * view.scale;
    let [x, y] = this.place(from - 1, view);
    let pen = -1, size = 0, isJoined = false;
    context.beginPath();
    for (let i = from; i < to; i++) {
      const nextX = view.left + points[2 * i] * view.scale, nextY = bottom - points[2 * i + 1] * view.scale;
      const goesOn = penAt[i] && i + 1 < to && penAt[i + 1];
      if (goesOn && Math.abs(nextX - x) < 1 && Math.abs(nextY - y) < 1) continue;
      const isOff = Math.max(x, nextX) < 0 || Math.min(x, nextX) > width || Math.max(y, nextY) < 0 || Math.min(y, nextY) > height;
      if (isOff || !(penAt[i] || showLifted)) {
        isJoined = false;
      } else {
        if (penAt[i] !== pen || ++size > POINTS_IN_A_PATH) {
          context.stroke();
          context.beginPath();
          this.style(context, (pen = penAt[i]), view, look);
          size = 0;
          isJoined = false;
        }
        if (!isJoined) context.moveTo(x, y);
        context.lineTo(nextX, nextY);
        isJoined = true;
      }
      x = nextX;
      y = nextY;
    }
    context.stroke();
  }
}
