// Draws the figures that page.py stored in the page, and opens a view when a bar is clicked.
"use strict";

const report = JSON.parse(document.getElementById("data").textContent);

// The buttons are listed, so that none that needs a network can appear.
function configFor(figure) {
  const buttons = figure.layout.scene
    ? ["tableRotation", "zoom3d", "resetCameraLastSave3d"]
    : ["zoom2d", "pan2d", "resetScale2d"];
  const modeBarButtons = [["toImage", ...buttons]];
  return { responsive: true, displaylogo: false, scrollZoom: false, modeBarButtons };
}

// Titles and remarks are text of the page, so they wrap, and are never read as markup.
function draw(element, figure, behind = []) {
  element.previousElementSibling.textContent = figure.title;
  element.nextElementSibling.textContent = figure.remarks ?? "";
  // Plotly writes into what it is given.
  const [traces, layout] = structuredClone([figure.whole ? figure.data : [...behind, ...figure.data], figure.layout]);
  return Plotly.react(element, traces, layout, configFor(figure));
}

// Lets the browser paint, and answer the reader.
const pause = () => new Promise((resume) => setTimeout(resume));

// In one space, the cycle and its image turn together.
function linkCameras(panels) {
  panels.forEach((panel, side) => {
    panel.on("plotly_relayout", (change) => {
      const other = panels[1 - side];
      if (!change["scene.camera"] || panel.following) return;
      other.following = true;
      Plotly.relayout(other, { "scene.camera": change["scene.camera"] }).then(() => {
        other.following = false;
      });
    });
  });
}

async function setUp(section) {
  const root = document.getElementById(`dim-${section.dim}`);
  const [select, roll, status] = ["select", ".roll", ".status"].map((s) => root.querySelector(s));
  const panels = [...root.querySelectorAll(".panel")];

  async function show() {
    const view = section.views[select.selectedIndex];
    const shape = roll?.checked ? "rolled" : "flat";
    const figures = view.panels[shape];
    await Promise.all(figures.map((figure, side) => draw(panels[side], figure, report.points[shape][side])));
    const turns = figures.some((figure) => figure.layout.scene);
    status.textContent = turns ? "Drag a picture to turn it." : "";
    root.dataset.view = view.name;
  }

  function tell(text) {
    status.textContent = text;
    status.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  function open(click) {
    const name = click.points[0].customdata;
    const index = section.views.findIndex((view) => view.name === name);
    if (index >= 0) {
      select.selectedIndex = index;
      show().then(() => panels[0].scrollIntoView({ block: "nearest", behavior: "smooth" }));
    } else if (name === "target") {
      tell("That bar is the target's. Click one of the source's to follow its cycle.");
    } else {
      tell("This page has no cycle for that bar; the list has those it holds.");
    }
  }

  section.views.forEach((view) => select.add(new Option(view.label)));
  select.addEventListener("change", show);
  roll?.addEventListener("change", show);
  // From the top down, so that the answer can be read while the rest is drawn.
  await pause();
  await show();
  if (report.oneSpace) linkCameras(panels);
  const figures = [...section.phases.flat(), ...section.charts];
  for (const [index, element] of root.querySelectorAll(".phase, .chart").entries()) {
    await pause();
    await draw(element, figures[index]);
    if (element.matches(".chart")) element.on("plotly_click", open);
  }
  root.dataset.ready = "";
}

document.querySelectorAll(".strip, .wave, #returns .panel").forEach((panel, index) => draw(panel, report.fixed[index]));
report.sections.forEach(setUp);
