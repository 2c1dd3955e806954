// Draws insoles with their sensors on a canvas, for playback and for the live page.
(() => {
  const SCALE = ["#fef9ea", "#fad876", "#fcac44", "#f77e3f", "#e3524b", "#c22b5d", "#8f1b6f", "#4e1f6e", "#1c1a46"];
  const SIDES = { left: ["Left", "#0072b2"], right: ["Right", "#d55e00"], unknown: ["Insole", "#3f6b73"] };
  const MUTED = "#56666f";
  const channels = SCALE.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  const SHADES = Array.from({ length: 128 }, (_, step) => {
    const place = (step / 128) * (SCALE.length - 1);
    const [low, high] = channels.slice(Math.floor(place));
    return `rgb(${low.map((part, at) => Math.round(part + (high[at] - part) * (place % 1)))})`;
  });
  const shade = (share) => SHADES[Math.max(0, Math.min(127, Math.floor(share * 128)))];

  function surface(canvas) {
    const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
    if (canvas.width !== Math.round(width * ratio)) canvas.width = Math.round(width * ratio);
    if (canvas.height !== Math.round(height * ratio)) canvas.height = Math.round(height * ratio);
    const pen = canvas.getContext("2d");
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, width, height);
    return { pen, width, height };
  }

  function write(pen, words, x, y, { colour = MUTED, size = 13, align = "center", weight = 400 } = {}) {
    Object.assign(pen, { fillStyle: colour, textAlign: align, font: `${weight} ${size}px Roboto, system-ui, sans-serif` });
    pen.fillText(words, x, y);
  }

  function trace(pen, points) {
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
  }

  function traceSensor(pen, { sensors, corners, cell, tiled }, sensor) {
    const [x, y, width, height] = sensors[sensor];
    if (corners) trace(pen, corners[sensor]);
    else if (cell) trace(pen, cell.map(([across, along]) => [x + across, y + along]));
    else {
      pen.beginPath();
      if (tiled) pen.rect(x - width / 2, y - height / 2, width, height);
      else pen.arc(x, y, width / 2, 0, 2 * Math.PI);
    }
    pen.closePath();
  }

  // `foot` has a geometry, each sensor's share of the scale (null if the sample is lost), and a COP trail.
  function drawFoot(pen, { geometry, shares, trail }, colour) {
    const unplaced = shares && !geometry.sensors.length;
    const { dense } = geometry;
    trace(pen, geometry.outline);
    pen.fillStyle = unplaced ? shade(shares.reduce((sum, one) => sum + one) / shares.length) : dense && shares ? SCALE[0] : "#f1f4f5";
    pen.fill();
    Object.assign(pen, { lineWidth: 0.4, lineJoin: "round", lineCap: "round" });
    geometry.sensors.forEach((_, sensor) => {
      if (!shares || (dense && !shares[sensor])) return;
      traceSensor(pen, geometry, sensor);
      pen.fillStyle = shade(shares[sensor]);
      pen.strokeStyle = dense ? pen.fillStyle : "#c4d0d4";
      pen.fill();
      pen.stroke();
    });
    trace(pen, geometry.outline);
    Object.assign(pen, { strokeStyle: "#86979f", lineWidth: 0.9 });
    pen.stroke();
    if (!trail.length) return;
    trace(pen, trail);
    for (const [strokeStyle, lineWidth] of [["white", 3.2], [colour, 1.8]]) {
      Object.assign(pen, { strokeStyle, lineWidth, fillStyle: "white" });
      pen.stroke();
    }
    pen.beginPath();
    pen.arc(...trail.at(-1), 3.5, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }

  // The foot seen from the side, tilted by its pitch.
  function drawTilt(pen, x, y, size, { pitch, roll }, colour, fontSize) {
    pen.save();
    pen.translate(x, y);
    trace(pen, [[-50 * size, 14 * size], [50 * size, 14 * size]]);
    Object.assign(pen, { strokeStyle: "#c4d0d4", lineWidth: 1.5 });
    pen.stroke();
    const [angle, pivot] = [(-pitch * Math.PI) / 180, (pitch > 0 ? -36 : 36) * size];  // it rocks on its heel or its toes
    pen.translate(pivot, 12 * size);
    pen.rotate(angle);
    pen.translate(-pivot, -12 * size);
    pen.scale(size, size);
    pen.fillStyle = colour;
    pen.fill(new Path2D("M-34 12Q-42 10-38-4L-35-22H-15Q-12-10 6-5T38 6Q41 12 32 12Z"));
    pen.restore();
    write(pen, `pitch ${Math.round(pitch)}°`, x, y + 52 * size, { size: fontSize });
    write(pen, `roll ${Math.round(roll)}°`, x, y + 52 * size + fontSize * 1.3, { size: fontSize });
  }

  function drawInsoles(canvas, feet, top, unit) {
    const { pen, width, height } = surface(canvas);
    const sides = Object.keys(feet);
    const tilts = sides.some((side) => feet[side].pitch !== undefined) && width > 560;
    const size = Math.min((height - Math.max(34, height * 0.07)) / 280, (width - 90) / (sides.length * (tilts ? 190 : 104)));
    const fontSize = Math.max(13, Math.min(30, size * 11));
    sides.forEach((side, place) => {
      const [title, colour] = SIDES[side];
      const x = (width - 70) / 2 + (place - (sides.length - 1) / 2) * 104 * size;
      pen.save();
      pen.translate(x, 276 * size);
      pen.scale(size, -size);
      drawFoot(pen, feet[side], colour);
      pen.restore();
      write(pen, feet[side].shares ? title : `${title}: no data`, x, 280 * size + fontSize + 9, { colour, size: fontSize + 1, weight: 650 });
      if (tilts && feet[side].pitch !== undefined) {
        drawTilt(pen, x + (side === "right" ? 100 : -100) * size, 130 * size, size * 0.75, feet[side], colour, fontSize);
      }
    });
    const [left, tall] = [Math.min(width - 22 - 2.8 * fontSize, width / 2 + sides.length * (tilts ? 100 : 56) * size), height * 0.55];
    SHADES.forEach((colour, step) => {
      pen.fillStyle = colour;
      pen.fillRect(left, height * 0.2 + tall * (1 - (step + 1) / 128), 12, tall / 128 + 1);
    });
    write(pen, unit, left, height * 0.2 - 14, { align: "left", size: fontSize });
    write(pen, Number(top.toPrecision(3)).toLocaleString("en"), left + 16, height * 0.2 + 12, { align: "left", size: fontSize });
    write(pen, "0", left + 16, height * 0.2 + tall, { align: "left", size: fontSize });
  }

  Object.assign(footfall, { SIDES, drawInsoles, surface, trace, write });
})();
