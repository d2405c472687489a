// A talk goes on in large type, whatever is opened in its tab, and through a reload.
import { tabStore } from "./workspace/storage";
import { updateIn, workspace } from "./workspace/store";
import type { Workspace } from "./workspace/workspace";

type Layout = Workspace["layout"];

const KEY = "presenting";

/** Large type leaves less room, so the texts make way. They can be unfolded again meanwhile. */
function presented(layout: Layout, presenting: boolean): Layout {
  return {
    ...layout,
    presenting,
    hideModel: presenting,
    foldQuestion: presenting,
    enlarged: false,
  };
}

export function present(presenting: boolean): void {
  tabStore.write(KEY, String(presenting));
  updateIn("layout", presented(workspace.peek().layout, presenting));
}

/**
 * The layout for a workspace that is being opened. A link can start a talk. A draft can do so only
 * as the first thing in a tab, since any draft that was shown in a talk has been saved that way.
 */
export function layoutOnOpening(own: Layout, isDraft: boolean): Layout {
  const now = workspace.peek().layout;
  const remembered = tabStore.read(KEY);
  const inTalk = remembered === undefined ? now.presenting : remembered === "true";
  const presenting = inTalk || (own.presenting && !(isDraft && remembered !== undefined));
  tabStore.write(KEY, String(presenting));
  if (presenting === own.presenting) return own;
  return presenting && now.presenting ? now : presented(own, presenting);
}
