"use strict";
const part = (id) => document.getElementById(id);
const [view, sheet, details] = ["view", "sheet", "details"].map(part);
// The k-th bar is the job of the k-th row.
const bars = [...document.querySelectorAll(".job")];
const rows = [...document.querySelectorAll("tbody tr")];
const rowOf = new Map(bars.map((bar, k) => [bar, rows[k]]));
const shares = bars.map((bar) => parseFloat(bar.style.width) / 100);
const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join("\n").toLowerCase());
// Times, and where they lie. Work and hours off take turns between them.
const [knots, percents] = [sheet.dataset.knots, sheet.dataset.percents].map((text) => JSON.parse(text));
const worked = knots.reduce((sum, time, k) => sum + (k % 2 ? time : -time), 0);
const isDated = sheet.dataset.dated === "1";
const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
const DATED_STEPS = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR];
const MOST_ZOOM = 4096;
let zoom = 1;
let chosen = null;

function tickStep(least) {
  if (isDated) return DATED_STEPS.find((step) => step >= least) ?? DAY;
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

function tickText(time, step) {
  if (!isDated) return String(Number(time.toPrecision(12)));
  // The plan's wall-clock times are shown as they are, in whatever zone the reader is.
  const date = new Date(1000 * time);
  const day = date.toUTCString().replace(/^(\w+), 0?(\d+ \w+).*/, "$1 $2");
  return step >= DAY ? day : `${day.split(" ", 2).join(" ")}, ${date.toISOString().slice(11, 16)}`;
}

function stretchOf(values, value) {
  const next = values.findIndex((other) => other > value);
  return next < 0 ? values.length - 2 : Math.max(next - 1, 0);
}

function mapped(value, from, to) {
  const k = stretchOf(from, value);
  return to[k] + ((value - from[k]) * (to[k + 1] - to[k])) / (from[k + 1] - from[k] || 1);
}

function drawTicks() {
  const pixel = 100 / sheet.clientWidth;
  const step = tickStep(worked * pixel);
  const ticks = [];
  const end = Math.min((view.scrollLeft + view.clientWidth) * pixel, percents.at(-1));
  for (let place = view.scrollLeft * pixel; place < end && ticks.length < 100; ) {
    let time = Math.ceil(mapped(place, percents, knots) / step - 1e-9) * step;
    const k = stretchOf(knots, time);
    if (k % 2) time = knots[k + 1]; // the end of the hours off
    if (time > knots.at(-1)) break;
    const tick = document.createElement("span");
    tick.style.left = `${(place = mapped(time, knots, percents))}%`;
    tick.textContent = tickText(time, step);
    ticks.push(tick);
    place += 95 * pixel;
  }
  part("ticks").replaceChildren(...ticks);
}

// What lies at `anchor`, in pixels from the view's left edge, stays there.
function setZoom(wanted, anchor = view.clientWidth / 2) {
  const place = (view.scrollLeft + anchor) / zoom;
  zoom = Math.min(Math.max(wanted, 1), MOST_ZOOM);
  sheet.style.width = `${100 * zoom}%`;
  const width = sheet.clientWidth;
  view.scrollLeft = place * zoom - anchor;
  bars.forEach((bar, k) => {
    bar.classList.toggle("narrow", shares[k] * width < 4 + 7 * Math.min(bar.textContent.length, 8));
    bar.classList.toggle("thin", shares[k] * width < 4);
  });
  drawTicks();
}

function showDetails(event) {
  const row = rowOf.get(event.target);
  chosen?.classList.remove("chosen");
  details.hidden = !row;
  if (!row) return;
  (chosen = event.target).classList.add("chosen");
  const names = row.closest("table").tHead.rows[0].cells;
  details.replaceChildren();
  for (const cell of [...row.cells].filter((cell) => cell.textContent).slice(0, 20)) {
    details.appendChild(document.createElement("dt")).textContent = names[cell.cellIndex].textContent;
    details.appendChild(document.createElement("dd")).textContent = cell.textContent;
  }
  details.style.left = "0";
  const room = document.documentElement;
  details.style.left = `${Math.max(Math.min(event.clientX + 12, room.clientWidth - details.offsetWidth - 4), 0)}px`;
  const below = event.clientY + 20;
  const fits = below + details.offsetHeight < room.clientHeight;
  details.style.top = `${fits ? below : Math.max(event.clientY - 20 - details.offsetHeight, 0)}px`;
}

function search() {
  const wanted = part("search").value.trim().toLowerCase();
  const found = bars.filter((bar, k) => {
    rows[k].hidden = !texts[k].includes(wanted);
    return bar.classList.toggle("found", !rows[k].hidden);
  });
  sheet.classList.toggle("searching", wanted !== "");
  part("found").textContent = wanted && `${found.length} found`;
  if (wanted && found.length) view.scrollLeft = found[0].offsetLeft - view.clientWidth / 3;
}

part("in").onclick = () => setZoom(2 * zoom);
part("out").onclick = () => setZoom(zoom / 2);
part("fit").onclick = () => setZoom(1);
part("search").oninput = search;
view.onscroll = drawTicks;
view.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  setZoom(zoom * (event.deltaY < 0 ? 1.25 : 0.8), event.clientX - view.getBoundingClientRect().left);
}, { passive: false });
document.onmouseover = document.onclick = showDetails;
window.onresize = () => setZoom(zoom);
window.onbeforeprint = () => setZoom(1);
setZoom(1);
