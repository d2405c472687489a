import { quickly, withCore } from "../../core/cores";
import type { CoreApi } from "../../core/worker";
import { runJob } from "../../state/answer/job";
import { splitComment } from "../../state/question/property";
import { request } from "../../state/workspace/analysis";
import { withNeededConstants } from "../../state/workspace/request";
import { workspace } from "../../state/workspace/store";
import { WORKSPACE_EXTENSION, workspaceFile } from "../../state/workspace/workspaceFile";
import { download } from "../../ui/download";
import { dismissAbout, notify, reportFailure } from "../../ui/notices";

export function saveModel(): void {
  const { title, model } = workspace.peek();
  download(title, "prism", model);
}

export function saveWorkspace(): void {
  const now = workspace.peek();
  download(now.title, WORKSPACE_EXTENSION, workspaceFile(now));
}

/** A semicolon keeps a property from running into the next, but must not land in a comment. */
function terminated(text: string): string {
  const [before, property, after] = splitComment(text);
  return property === "" || property.endsWith(";") ? text : `${before}${property};${after}`;
}

export function saveProperties(): void {
  const { title, declarations, properties } = workspace.peek();
  const written = properties.map((text) => text.trim()).filter(Boolean);
  const parts = [declarations.trim(), ...written.map(terminated)].filter(Boolean);
  download(title, "props", `${parts.join("\n\n")}\n`);
}

export async function exportGame(format: Parameters<CoreApi["exportGame"]>[1]): Promise<void> {
  const { title } = workspace.peek();
  const asked = request.peek();
  const topic = "export";
  dismissAbout(topic);
  try {
    const { files, errors, warnings } = await runJob("Exporting the game", async ({ signal }) => {
      const { outline } = await quickly((core) => core.analyse(asked));
      const needed = withNeededConstants(asked, outline);
      return withCore(signal, (core) => core.call((api) => api.exportGame(needed, format)));
    });
    const [fault] = [...errors, ...warnings];
    const outcome = files.length > 0 ? "The game was exported, but:" : "The game was not exported:";
    if (fault) notify(outcome, { reason: fault.message, topic });
    for (const file of files) download(`${title} game`, file.extension, file.text, file.suffix);
  } catch (error) {
    reportFailure(error);
  }
}
