// The collapse viewer. It only looks up what the analysis has stored for each step.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const members = [...byId("members").children];
const view = { direction: data.start, frame: 0, colouring: "state", element: 0 };
const current = () => data.directions[view.direction];
// The time that Play takes for all the steps, in ms.
const PLAY_TIME = 8000;
let bendingChart, bendingDot, player;

async function unpack(text, frames) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const values = new Int32Array(await new Response(stream).arrayBuffer());
  for (let i = 0; i < values.length; i++) if (i % frames) values[i] += values[i - 1];
  return (element, frame) => values[element * frames + frame];
}

function stressColour(ratio) {
  const [rest, full] = [[196, 203, 210], ratio < 0 ? [0, 92, 169] : [196, 62, 0]];
  const share = Math.min(Math.abs(ratio), 1);
  return `rgb(${rest.map((value, i) => Math.round(value + share * (full[i] - value)))})`;
}

const curvePoints = (bending) => bending.curvature.map((x, i) => [x, bending.moment[i] / data.unit.kNm]);

function drawBending() {
  const bendings = Object.entries(data.directions);
  const widest = Math.max(...bendings.map(([, bending]) => bending.curvature.at(-1)));
  const plastic = data.plastic / data.unit.kNm;
  const up = [0, 1.1 * plastic, `bending moment, ${data.unit.name}`];
  const chart = new Chart(byId("bending"), 340, [0, widest, "curvature, 1/km"], up);
  chart.line(
    [
      [0, plastic],
      [widest, plastic],
    ],
    "limit",
  );
  add(chart.svg, "text", { x: chart.x(0) + 6, y: chart.y(plastic) - 6 }, "fully plastic");
  bendings.forEach(([name, bending], i) => {
    const faint = name === view.direction ? "" : " faint";
    chart.line(curvePoints(bending), `curve ${name}${faint}`);
    const [x, y] = [chart.x(widest) - 100, chart.y(0) - 34 + 18 * i];
    add(chart.svg, "line", { x1: x, x2: x + 26, y1: y, y2: y, class: `curve ${name}${faint}` });
    add(chart.svg, "text", { x: x + 32, y: y + 4 }, name);
  });
  const points = curvePoints(current());
  const marks = Object.entries(current().marks).sort((first, second) => second[1] - first[1]);
  byId("jumps").replaceChildren();
  let below = 0;
  for (const [name, frame] of marks) {
    const dot = chart.dot(...points[frame], "mark", 3.5);
    const [x, y] = [dot.cx.baseVal.value, dot.cy.baseVal.value];
    // Marks can lie close together, so each label goes below the previous label.
    below = name === "peak" ? below : Math.max(below + 17, y + 30);
    const place = name === "peak" ? { x: x - 14, y: y - 11 } : { x: x + 22, y: below };
    if (name !== "peak") add(chart.svg, "line", { x1: x, y1: y, x2: x + 19, y2: below - 6, class: "zero" });
    add(chart.svg, "text", { ...place, class: "label" }, name);
    const button = add(byId("jumps"), "button", { type: "button" }, name[0].toUpperCase() + name.slice(1));
    button.onclick = () => jump({ frame, element: current().markedElements[name] ?? view.element });
    byId("jumps").prepend(button);
  }
  [bendingChart, bendingDot] = [chart, chart.dot(0, 0, `now ${view.direction}`, 6)];
}

function drawElement() {
  const [bending, element] = [current(), data.elements[view.element]];
  const [strain, stress] = [bending.strain, bending.stress].map((of) => of(view.element, view.frame) / data.parts);
  const state = data.states[bending.state(view.element, view.frame)].replace("past-", "past its ");
  const sense = stress < 0 ? "tension" : "compression";
  const now = `${Math.abs(stress * element.yield).toFixed(0)} MPa in ${sense}, ${state}`;
  byId("element-name").textContent = `Element ${view.element + 1}`;
  byId("facts").replaceChildren();
  for (const [name, value] of [
    ...element.facts,
    [`In ${view.direction}`, bending.failures[view.element]],
    ["At this step", now],
  ]) {
    add(byId("facts"), "dt", {}, name);
    add(byId("facts"), "dd", {}, value);
  }
  set(byId("picked"), { cx: element.at[0], cy: element.at[1] });

  const [low, high] = [Math.min(-1.5, Math.floor(strain)), Math.max(3, Math.ceil(strain))];
  const across = [low, high, "strain ÷ yield strain, compression positive"];
  const chart = new Chart(byId("shortening"), 250, across, [-1.1, 1.1, "stress ÷ yield"]);
  const flat = data.curves[element.curve];
  const points = [[low, flat[1]]];
  for (let i = 0; i < flat.length; i += 2) points.push([flat[i], flat[i + 1]]);
  points.push([Math.max(high, points.at(-1)[0]), points.at(-1)[1]]);
  chart.line(
    [
      [0, 0],
      [1, 1],
      [high, 1],
    ],
    "limit",
  );
  chart.line(points.slice(0, points.findIndex(([x]) => x >= high) + 1), "curve");
  chart.dot(strain, stress, `now ${view.direction}`, 6);
}

function show(change) {
  Object.assign(view, change);
  const bending = current();
  if (change.direction) {
    const first = bending.markedElements;
    view.element = first["first buckling"] ?? first["first yield"] ?? view.element;
    view.frame = bending.marks.peak;
    drawBending();
  }
  view.frame = Math.max(0, Math.min(view.frame, bending.steps.length - 1));
  const { frame } = view;
  members.forEach((path, i) => {
    const state = view.colouring === "state" ? data.states[bending.state(i, frame)] : "stressed";
    if (path.className.baseVal !== state) path.className.baseVal = state;
    path.style.stroke = state === "stressed" ? stressColour(bending.stress(i, frame) / data.parts) : "";
  });
  const [x1, y1, x2, y2] = bending.axis[frame];
  set(byId("axis"), { x1, y1, x2, y2 });
  set(bendingDot, {
    cx: bendingChart.x(bending.curvature[frame]),
    cy: bendingChart.y(bending.moment[frame] / data.unit.kNm),
  });
  Object.assign(byId("slider"), { max: bending.steps.length - 1, value: frame });
  const marked = Object.keys(bending.marks).filter((name) => bending.marks[name] === frame);
  const slope = bending.axisAngle[frame] ? `, at ${bending.axisAngle[frame]}°` : "";
  byId("now-direction").textContent = `Step in ${view.direction}`;
  byId("now-step").textContent = [bending.steps[frame], ...marked].join(", ");
  byId("now-moment").textContent = bending.momentText[frame];
  byId("now-curvature").textContent = bending.curvatureText[frame];
  byId("now-axis").textContent = `z = ${bending.axisHeight[frame].toFixed(3)} m${slope}`;
  for (const name of ["state", "stress"]) byId(`${name}-legend`).hidden = view.colouring !== name;
  for (const button of document.querySelectorAll("[data-direction], [data-colouring]")) {
    set(button, { "aria-pressed": Object.entries(button.dataset).every(([key, value]) => view[key] === value) });
  }
  drawElement();
}

function pause() {
  player = clearInterval(player);
  byId("play").textContent = "Play";
}

/** Go to the step or the direction that the user chose, and stay there. */
function jump(change) {
  pause();
  show(change);
}

function play() {
  const last = current().steps.length - 1;
  // The viewer opens at the peak, from where the user wants to see the whole collapse.
  if (view.frame === last || view.frame === current().marks.peak) show({ frame: 0 });
  byId("play").textContent = "Pause";
  player = setInterval(() => {
    show({ frame: view.frame + 1 });
    if (view.frame === last) pause();
  }, PLAY_TIME / last);
}

function nearest(points, { x, y }) {
  const distances = points.map((point) => Math.hypot(point[0] - x, point[1] - y));
  return distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
}

function listen() {
  for (const button of document.querySelectorAll("[data-direction], [data-colouring]")) {
    button.onclick = () => (button.dataset.direction ? jump : show)({ ...button.dataset });
  }
  byId("play").onclick = () => (player ? pause() : play());
  byId("slider").oninput = (event) => jump({ frame: Number(event.target.value) });
  byId("hull").onclick = (event) => {
    const hit = members.indexOf(event.target);
    show({
      element:
        hit >= 0
          ? hit
          : nearest(
              data.elements.map((element) => element.at),
              clicked(byId("hull"), event),
            ),
    });
  };
  byId("bending").onclick = (event) => {
    const points = curvePoints(current()).map(([x, y]) => [bendingChart.x(x), bendingChart.y(y)]);
    jump({ frame: nearest(points, clicked(byId("bending"), event)) });
  };
  byId("element-table").tBodies[0].onclick = (event) => {
    show({ element: Number(event.target.closest("tr").cells[0].textContent.replaceAll(",", "")) - 1 });
    byId("facts").scrollIntoView({ block: "end" });
  };
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.target.type === "search" || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    jump({ frame: view.frame + step * (event.shiftKey ? 10 : 1) });
  });
}

(async () => {
  for (const bending of Object.values(data.directions)) {
    for (const name of ["strain", "stress", "state"]) bending[name] = await unpack(bending[name], bending.steps.length);
  }
  show({ direction: data.start });
  listen();
  document.body.classList.add("ready");
})();
