// New, Import, Save and Report, and the watch for changes of the file on disk.

import { form, open, question } from "./dialogs.js";
import { add, byId, elementOf, field } from "./dom.js";
import { banner, notify } from "./notices.js";
import { emit, on, request, section, settled, showRefusal } from "./section.js";
import { ask, refusal } from "./server.js";

// The interval between requests for changes made elsewhere, in ms.
const POLL_INTERVAL = 2000;
const [RELOAD, SAVE_AS, OVERWRITE] = ["Load it from disk", "Save under another name", "Overwrite it"];
const [KEEP, DISCARD] = ["Keep a copy of it", "Discard it"];

/** Ask about unsaved work. Return true to discard it, false to keep a copy, or null to cancel. */
async function mayDiscard() {
  await settled();
  if (!section.state.hasWork) return false;
  const text = "If you keep a copy, you can reopen it from a bar above the drawing, even after a restart.";
  const answer = await question("This section has unsaved work", text, [KEEP, DISCARD]);
  return answer && answer.label === DISCARD;
}

/** @param {(discard: boolean) => [string, object]} makeRequest */
async function begin(makeRequest) {
  const discard = await mayDiscard();
  if (discard === null) return;
  const [path, body] = makeRequest(discard);
  byId("notices").replaceChildren();
  await request(path, () => body);
  emit("begun");
}

async function readAgain() {
  const discard = await mayDiscard();
  if (discard !== null) await showRefusal(request("read-again", () => ({ discard })).then(poll));
}

/** Offer kept unsaved work in a banner, one item at a time, the latest first. */
function offerKept() {
  const [kept, ...more] = section.state.kept;
  if (!kept) return banner("kept", "");
  const settle = (/** @type {boolean} */ discard) =>
    showRefusal(request("kept", () => ({ draft: section.state.kept[0].draft, discard })));
  const discard = async () =>
    (await question("Discard this unsaved work?", `${kept.about}. Discarding cannot be undone.`, [DISCARD])) &&
    settle(true);
  const rest = more.length ? `, and ${more.length} more` : "";
  banner("kept", `You have other unsaved work: ${kept.about}${rest}.`, {
    "Open it": async () => (await settle(false)) && emit("begun"),
    "Discard it…": discard,
  });
}

/** @param {string} name */
const mayReplace = (name) =>
  question(`${name} already exists`, "If you replace the file, its contents will be lost.", [SAVE_AS, "Replace it"]);

/** Save under `name`, or to the open file if it is null. An empty name opens Save as.
 * @param {string | null} name @returns {Promise<unknown>} */
export async function save(name = null, overwrite = false) {
  try {
    await request("save", (revision) => ({ revision, name, overwrite }));
    return poll();
  } catch (error) {
    const query = refusal(error).question;
    if (!query) return notify(`Not saved: ${refusal(error).message}`, true);
    if (query.about === "name") {
      const text = `${query.why} The name must end in .toml or .xlsx. The file is saved in the folder ${section.state.folder}.`;
      const answer = await question("Save as", text, ["Save"], query.name);
      return answer && save(answer.name);
    }
    if (query.about === "exists") {
      const answer = await mayReplace(query.name);
      return answer && (answer.label === SAVE_AS ? save("") : save(name, true));
    }
    const text = "Another program or editor has changed the file since it was opened or saved here.";
    const answer = await question(`${query.name} has changed on disk`, text, [SAVE_AS, RELOAD, OVERWRITE]);
    if (answer?.label === RELOAD) return readAgain();
    return answer && (answer.label === SAVE_AS ? save("") : save(null, true));
  }
}

/** @param {string} name @returns {Promise<unknown>} */
async function writeReport(name, overwrite = false) {
  await settled();
  const busy = notify("Writing the report, with its rule checks and the comparison of all methods…");
  try {
    const done = await ask("report", { revision: section.state.revision, name, overwrite });
    const notice = notify(`Wrote the report ${done.name}, in the folder ${section.state.folder}.`);
    if (/\.html$/i.test(done.name)) {
      notice.firstChild?.after(add(notice, "a", { href: "report.html", target: "_blank", rel: "noopener" }, "Open it"));
    }
  } catch (error) {
    busy.remove();
    if (!refusal(error).question) return notify(`No report was written: ${refusal(error).message}`, true);
    const answer = await mayReplace(name);
    return answer && (answer.label === SAVE_AS ? report() : writeReport(name, true));
  } finally {
    busy.remove();
  }
}

/** @returns {Promise<unknown>} */
async function report() {
  const name = `${section.state.file?.replace(/\.\w+$/, "") ?? "section"}.html`;
  const text =
    "The report includes any unsaved changes. End the name in .html for a web page, or .xlsx for a workbook.";
  const answer = await question("Write the report", text, ["Write"], name);
  return answer && writeReport(answer.name);
}

async function poll() {
  const now = await ask("poll").catch((error) => void refusal(error));
  if (!now) return;
  const text = now.changedOnDisk
    ? `${section.state.file} has changed on disk. When you save, you will be asked which version to keep.`
    : "";
  banner("disk", text, { [RELOAD]: readAgain });
  if (now.revision > section.state.revision && !section.pending) showRefusal(request("state", () => ({})));
}

function showFile() {
  const { file, unsaved, atRisk, open } = section.state;
  byId("file").textContent = file ?? "No file yet";
  byId("unsaved").textContent = unsaved ? "not saved" : open ? "saved" : "";
  byId("unsaved").className = unsaved ? "changed" : "";
  document.title = `${unsaved ? "• " : ""}${file ?? "New section"} – hullcollapse`;
  for (const id of ["save", "save-as", "report"]) elementOf(id, HTMLButtonElement).disabled = !open;
  banner("risk", atRisk);
  offerKept();
}

const examples = elementOf("example", HTMLSelectElement);

function showDimensions() {
  const { dimensions } = section.layout.examples[examples.value];
  for (const key of ["length_m", "breadth_m", "depth_m"]) {
    Object.assign(field(key), { value: dimensions[key] ?? "", disabled: !(key in dimensions) });
  }
}

for (const [value, { title }] of Object.entries(section.layout.examples)) add(examples, "option", { value }, title);
examples.value = "double-hull-tanker";
examples.onchange = showDimensions;
showDimensions();
form("example", (cells) => begin((discard) => ["begin", { example: examples.value, cells, discard }]));
form("new", (cells) => begin((discard) => ["begin", { cells, discard }]));
form("import", (texts) => {
  const file = /** @type {File} */ (field("cad").files?.[0]);
  return begin((discard) => [
    `import?${new URLSearchParams({ ...texts, name: file.name, discard: `${discard}` })}`,
    file,
  ]);
});
byId("save").onclick = () => save();
byId("save-as").onclick = () => save("");
byId("report").onclick = report;
on("state", showFile);
setInterval(poll, POLL_INTERVAL);
poll();
if (!section.state.open) open("new");
