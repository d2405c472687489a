import { openDraft } from "../../state/opening";
import { reveal } from "../guide/reveal";

/** Leads back to the draft of an attempt. */
export function Resume({ draftId }: { draftId: string }) {
  const resume = (button: Element) => {
    // The button goes away, and its card stays.
    const from = button.closest(".card") ?? button;
    openDraft(draftId);
    requestAnimationFrame(() => reveal(".model-pane", from));
  };
  return (
    <button type="button" class="link" onClick={(event) => resume(event.currentTarget)}>
      Go back to your last attempt
    </button>
  );
}
