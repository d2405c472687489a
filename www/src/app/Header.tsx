import {
  ExternalLink,
  Moon,
  PanelLeftClose,
  PanelLeftOpen,
  Presentation,
  Scale,
  Sun,
} from "lucide-preact";
import { arrange, layout } from "../state/layout";
import { present } from "../state/presentation";
import { currentLink } from "../state/sharing";
import { embedded } from "../state/workspace/storage";
import { GuideMenus } from "../teaching/shell";
import { IconButton } from "../ui/controls";
import { notify } from "../ui/notices";
import { HelpMenu } from "./help/HelpMenu";
import { DraftsMenu } from "./menus/DraftsMenu";
import { ExamplesMenu } from "./menus/ExamplesMenu";
import { FileMenu } from "./menus/FileMenu";
import { Share } from "./menus/Share";
import { dark, toggleTheme } from "./theme";

/** The window is opened within the click: WebKit blocks one that is opened after an `await`. */
async function openInFull(): Promise<void> {
  const tab = open("", "_blank");
  if (!tab) return notify("The browser did not let this page open a new tab.");
  tab.opener = null;
  try {
    tab.location.replace(await currentLink());
  } catch (error) {
    tab.close();
    notify(error instanceof Error ? error.message : String(error));
  }
}

/** The build writes this file. */
function Licences() {
  return (
    <a
      class="licences"
      href="./THIRD-PARTY-NOTICES.txt"
      target="_blank"
      rel="noopener"
      aria-label="Licences"
      title="Licences"
    >
      <Scale />
    </a>
  );
}

function LayoutButtons() {
  const { hideModel, enlarged, presenting } = layout.value;
  const hidden = hideModel || enlarged;
  return (
    <>
      <IconButton
        label={hidden ? "Show the model" : "Hide the model"}
        onClick={() => arrange({ hideModel: !hidden, enlarged: false })}
      >
        {hidden ? <PanelLeftOpen /> : <PanelLeftClose />}
      </IconButton>
      <IconButton
        label="Present in large type"
        pressed={presenting}
        onClick={() => present(!presenting)}
      >
        <Presentation />
      </IconButton>
    </>
  );
}

function Menus() {
  return (
    <>
      <nav class="line" aria-label="Menus">
        <ExamplesMenu />
        <GuideMenus />
        <FileMenu />
        <DraftsMenu />
        <HelpMenu />
      </nav>
      <div class="line end">
        <LayoutButtons />
        <Licences />
        <IconButton label={dark.value ? "Light theme" : "Dark theme"} onClick={toggleTheme}>
          {dark.value ? <Sun /> : <Moon />}
        </IconButton>
        <Share />
      </div>
    </>
  );
}

export function Header() {
  return (
    <header class="masthead">
      <h1>
        <img src="./icon.svg" alt="" /> Clockplay
      </h1>
      {embedded.value ? (
        <button type="button" class="quiet end" onClick={openInFull}>
          Open in the playground <ExternalLink />
        </button>
      ) : (
        <Menus />
      )}
    </header>
  );
}
