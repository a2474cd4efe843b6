"use strict";
const byId = (id) => document.getElementById(id);
const students = [...byId("class").children];
const folded = (text) => text.toLowerCase().replaceAll("ё", "е").replace(/[’ʼ]/g, "'");
const names = new Map(students.map((s) => [s, folded(s.querySelector("span").textContent)]));
const unpacked = new Map();

async function inflate(work) {
  const bytes = Uint8Array.from(atob(work.dataset.packed), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  work.innerHTML = await new Response(stream).text();
}

function unpack(student) {
  const work = student.querySelector("[data-packed]");
  if (work && !unpacked.has(work)) unpacked.set(work, inflate(work));
  return unpacked.get(work);
}

function filter() {
  const wanted = folded(byId("find").value).split(/\s+/);
  const kind = byId("show").value;
  for (const student of students) {
    const named = wanted.every((word) => names.get(student).includes(word));
    student.hidden = !named || !student.dataset.is.includes(kind);
  }
}

function sort() {
  const { compare } = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const orders = {
    listed: () => 0,
    name: (a, b) => compare(names.get(a), names.get(b)),
    rising: (a, b) => a.dataset.percent - b.dataset.percent,
    falling: (a, b) => b.dataset.percent - a.dataset.percent,
  };
  byId("class").append(...[...students].sort(orders[byId("order").value]));
}

// A link leads to a list, to a student, or to a student's problem: #review, #s7, #s7-2.
async function reveal(hash) {
  const id = hash.slice(1);
  const holder = byId(id.split("-")[0]);
  const details = holder?.closest("details") ?? holder?.querySelector(".fold");
  if (!details) return;
  details.hidden = false;
  details.open = true;
  await unpack(details);
  byId(id)?.scrollIntoView();
}

const form = document.querySelector("form");
form.hidden = false;
form.onsubmit = (event) => event.preventDefault();
byId("find").oninput = byId("show").onchange = filter;
byId("order").onchange = sort;
byId("open").onclick = () => students.forEach((student) => (student.open = !student.hidden));
byId("close").onclick = () => students.forEach((student) => (student.open = false));
byId("class").addEventListener("toggle", (event) => unpack(event.target), true);
addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("beforeprint", () => document.querySelectorAll(".fold").forEach((list) => (list.open = true)));
reveal(location.hash);
