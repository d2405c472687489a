import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { listDrafts } from "../../state/workspace/drafts";
import { browserStore } from "../../state/workspace/storage";
import { update } from "../../state/workspace/store";
import { IconButton } from "../../ui/controls";
import { notify } from "../../ui/notices";
import { chooseFiles } from "../menus/open";
import { manualPage, SYNTAX } from "./pages";
import "./welcome.css";

const KEY = "welcomed";

/** Whoever comes by a link, or has work here already, knows what they came for. */
function isFirstVisit(): boolean {
  return location.hash === "" && listDrafts().length === 0 && browserStore.read(KEY) === undefined;
}

export const welcoming = signal(isFirstVisit());

function close(): void {
  welcoming.value = false;
  browserStore.write(KEY, "yes");
}

async function startCourse(): Promise<void> {
  try {
    await (await import("../../teaching/guide/open")).openFirstLesson();
  } catch {
    notify("The course could not be loaded. Reload the page to try again.");
  }
}

function showSyntax(): void {
  manualPage.value = SYNTAX;
}

export function Welcome() {
  if (!welcoming.value) return null;
  const choice = (label: string, act: () => void, kind?: string) => (
    <button
      type="button"
      class={kind}
      onClick={() => {
        close();
        act();
      }}
    >
      {label}
    </button>
  );
  return (
    <section class="welcome" aria-label="Welcome">
      <p>
        <strong>Clockplay solves games with clocks and chance.</strong> Write a model in the PRISM
        language, ask what a player can guarantee, and get the proved answer with a strategy to play
        against. It all runs in your browser.
      </p>
      <div class="row">
        {choice("Start the course", startCourse, "primary")}
        {choice("Play this game", () => update({ view: "play" }))}
        {choice("Open your files", chooseFiles)}
        {choice("See the syntax", showSyntax)}
      </div>
      <IconButton label="Close the welcome" onClick={close}>
        <X />
      </IconButton>
    </section>
  );
}
