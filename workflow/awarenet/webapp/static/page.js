// The server renders every screen. This script adds drag and drop, a run's progress, and controls that change in place.
"use strict";

const each = (selector, action) => document.querySelectorAll(selector).forEach(action);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const NO_SERVER = "The web app's server is not responding. Start it again with: awarenet open";

function takeDrops(form) {
  const picker = form.querySelector("[type=file]");
  const status = form.querySelector("[role=status]");
  form.addEventListener("dragover", () => form.classList.add("over"));
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  form.addEventListener("drop", (event) => {
    form.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      status.textContent = "That is a folder. Open it, and drop the files in it.";
      return;
    }
    picker.files = event.dataTransfer.files;
    form.requestSubmit();
  });
  form.addEventListener("submit", (event) => {
    const bytes = [...picker.files].reduce((sum, file) => sum + file.size, 0);
    const isTooLarge = bytes > Number(form.dataset.mostBytes);
    status.textContent = isTooLarge ? form.dataset.tooLarge : "Reading the files…";
    if (isTooLarge) event.preventDefault();
  });
}

async function followRun(panel) {
  const bar = panel.querySelector("progress");
  const status = panel.querySelector("[role=status]");
  for (;;) {
    await pause(700);
    try {
      const run = await (await fetch(panel.dataset.progress)).json();
      if (!run.is_running) return reloadUnlessInUse(status);
      if (run.steps) {
        bar.max = run.steps;
        bar.value = run.done;
        status.textContent = `${run.done} of ${run.steps} steps are done.`;
      }
    } catch {
      status.textContent = NO_SERVER;
    }
  }
}

// A reload would lose the name and the files that the user has entered for a new survey.
function reloadUnlessInUse(status) {
  const isInUse = [...document.querySelectorAll(".drop input")].some((input) => input.value);
  if (!isInUse) location.reload();
  else if (status) status.textContent = "The run has ended. Reload the page to see its results.";
}

function warnBeforeLeaving(form) {
  const mark = () => (form.dataset.guarded = "changed");
  form.addEventListener("input", mark);
  form.addEventListener("submit", () => (form.dataset.guarded = ""));
  addEventListener("beforeunload", (event) => {
    if (form.dataset.guarded) event.preventDefault();
  });
}

// The server renders a row again when its role changes, or when an answer is added to it.
async function redrawRow(form, row) {
  const role = row.querySelector(".role").value;
  row.setAttribute("aria-busy", "true");
  try {
    const body = new URLSearchParams(new FormData(form));
    const response = await fetch(form.dataset.rows + row.dataset.number, { method: "POST", body });
    if (!response.ok) throw new Error(response.statusText);
    const drawn = document.createElement("template");
    drawn.innerHTML = await response.text();
    // The arrow keys can change the role faster than the server responds, so drop a response that is out of date.
    if (!row.isConnected || role !== row.querySelector(".role").value) return;
    const fresh = drawn.content.firstElementChild;
    const focused = row.querySelector(":focus");
    row.replaceWith(fresh);
    // The notice is hidden and not removed, so that the rows below it do not move.
    if (role === "net_use") each("#no-net-use", (notice) => (notice.style.visibility = "hidden"));
    if (focused) (form.elements[focused.name] ?? fresh.querySelector(".role")).focus();
  } catch {
    form.querySelector(".bar [role=status]").textContent = NO_SERVER;
  }
}

function moveAnswer(button) {
  const answer = button.closest("li");
  const isUp = button.dataset.move === "up";
  const neighbour = isUp ? answer.previousElementSibling : answer.nextElementSibling;
  if (!neighbour?.querySelector("[data-move]")) return;
  if (isUp) answer.after(neighbour); // the neighbour moves, so that the button keeps the focus
  else answer.before(neighbour);
  button.dispatchEvent(new Event("input", { bubbles: true }));
}

function addScore() {
  const typed = document.getElementById("new-score");
  const name = typed.value.replaceAll("=", " ").trim();
  const scores = document.getElementById("scores");
  typed.value = "";
  if (!name || [...scores.querySelectorAll("input")].some((input) => input.value === name)) return;
  const added = scores.lastElementChild.cloneNode(true);
  added.querySelectorAll("input").forEach((input) => Object.assign(input, { value: name, checked: false }));
  added.querySelector("label").lastChild.textContent = ` ${name}`;
  scores.append(added);
  each("select.score", (list) => list.add(new Option(name, name)));
}

function editQuestionnaire(form) {
  form.addEventListener("change", ({ target }) => {
    if (target.matches(".role, .adding input")) redrawRow(form, target.closest("tr"));
  });
  form.addEventListener("click", ({ target }) => {
    if (target.dataset.move) moveAnswer(target);
    if (target.id === "add-score") addScore();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("#new-score, .adding input")) return;
    event.preventDefault(); // Enter would otherwise submit the form
    if (event.target.id === "new-score") addScore();
    else redrawRow(form, event.target.closest("tr"));
  });
}

// Without this, the browser would open a file that is dropped outside the drop zone, and leave the web app.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}
each("form.drop", takeDrops);
each("[data-progress]", followRun);
each("[data-look-again]", () => pause(1500).then(() => reloadUnlessInUse()));
each("form[data-guarded]", warnBeforeLeaving);
each("form[data-rows]", editQuestionnaire);
each("[data-back]", (button) => button.addEventListener("click", () => history.back()));
