// Begin, import, save and report; and watch the file on disk.

import { form, open, question, within } from "./dialogs.js";
import { add, button, byId, field, found } from "./dom.js";
import { banner, notify } from "./notices.js";
import { on, reported, request, section, settled, tell } from "./section.js";
import { ask, refusal } from "./server.js";

const PULSE = 2000;
const [THEIRS, ELSEWHERE, OVERWRITE] = ["Load it from disk", "Save under another name", "Overwrite it"];
const [KEEP, DISCARD] = ["Keep a copy of it", "Discard it"];

/** Before another section is shown: whether to discard unsaved work, or null to stay with it. */
async function mayDiscard() {
  await settled();
  if (!section.state.hasWork) return false;
  const text =
    "If you keep a copy, it is offered above the drawing until you save or discard it, even after a restart.";
  const answer = await question("This section has unsaved work", text, [KEEP, DISCARD]);
  return answer && answer.label === DISCARD;
}

/** @param {(discard: boolean) => [string, object]} asked */
async function begin(asked) {
  const discard = await mayDiscard();
  if (discard === null) return;
  const [path, body] = asked(discard);
  byId("notices").replaceChildren();
  await request(path, () => body);
  tell("begun");
}

async function readAgain() {
  const discard = await mayDiscard();
  if (discard !== null) await reported(request("read-again", () => ({ discard })).then(pulse));
}

/** One at a time, the latest first. */
function offerKept() {
  const [kept, ...more] = section.state.kept;
  if (!kept) return banner("kept", "");
  const settle = (/** @type {boolean} */ discard) =>
    reported(request("kept", () => ({ draft: section.state.kept[0].draft, discard })));
  const discard = async () =>
    (await question("Discard this unsaved work?", `${kept.about}. It cannot be opened again.`, [DISCARD])) &&
    settle(true);
  const rest = more.length ? `, and ${more.length} more` : "";
  banner("kept", `Other unsaved work is kept: ${kept.about}${rest}.`, {
    "Open it": async () => (await settle(false)) && tell("begun"),
    "Discard it…": discard,
  });
}

/** @param {string} name */
const mayReplace = (name) =>
  question(`${name} is there already`, "All that it holds will be lost if you replace it.", [ELSEWHERE, "Replace it"]);

/** With an empty name, it asks for one. @param {string | null} name @returns {Promise<unknown>} */
export async function save(name = null, overwrite = false) {
  try {
    await request("save", (revision) => ({ revision, name, overwrite }));
    return pulse();
  } catch (error) {
    const asked = refusal(error).question;
    if (!asked) return notify(`Not saved: ${refusal(error).message}`, true);
    if (asked.about === "name") {
      const text = `${asked.why} End the name in .toml or .xlsx. It goes in ${section.state.folder}.`;
      const answer = await question("Save as", text, ["Save"], asked.name);
      return answer && save(answer.name);
    }
    if (asked.about === "exists") {
      const answer = await mayReplace(asked.name);
      return answer && (answer.label === ELSEWHERE ? save("") : save(name, true));
    }
    const text = "Something else changed it since it was opened here.";
    const answer = await question(`${asked.name} has changed on disk`, text, [ELSEWHERE, THEIRS, OVERWRITE]);
    if (answer?.label === THEIRS) return readAgain();
    return answer && (answer.label === ELSEWHERE ? save("") : save(null, true));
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
    return answer && (answer.label === ELSEWHERE ? report() : writeReport(name, true));
  } finally {
    busy.remove();
  }
}

/** @returns {Promise<unknown>} */
async function report() {
  const name = `${section.state.file?.replace(/\.\w+$/, "") ?? "section"}.html`;
  const text = "Of the section as it is here. End the name in .html for a page, or .xlsx for a workbook.";
  const answer = await question("Write the report", text, ["Write"], name);
  return answer && writeReport(answer.name);
}

async function pulse() {
  const now = await ask("pulse").catch((error) => void refusal(error));
  if (!now) return;
  const text = now.changedOnDisk ? `${section.state.file} has changed on disk. Saving will ask what to keep.` : "";
  banner("disk", text, { [THEIRS]: readAgain });
  if (now.revision > section.state.revision && !section.pending) reported(request("state", () => ({})));
}

function showFile() {
  const { file, unsaved, atRisk, open } = section.state;
  byId("file").textContent = file ?? "No file yet";
  byId("unsaved").textContent = unsaved ? "not saved" : open ? "saved" : "";
  byId("unsaved").className = unsaved ? "changed" : "";
  document.title = `${unsaved ? "• " : ""}${file ?? "New section"} – hullcollapse`;
  for (const id of ["save", "save-as", "report"]) found(id, HTMLButtonElement).disabled = !open;
  banner("risk", atRisk);
  offerKept();
}

for (const [example, title] of Object.entries(section.layout.examples)) {
  button(byId("examples"), title, () => within("new", () => begin((discard) => ["begin", { example, discard }])));
}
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
setInterval(pulse, PULSE);
pulse();
if (!section.state.open) open("new");
