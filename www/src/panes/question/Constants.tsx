import type { UndefinedConstant } from "../../core/api";
import { check } from "../../state/answer/check";
import { arrange } from "../../state/layout";
import { givenValue, isSetByExercise, missingConstants } from "../../state/question/constants";
import { names } from "../../state/workspace/analysis";
import { updateIn } from "../../state/workspace/store";
import { TextField } from "../../ui/controls";

const HINTS = { int: "3 or 0:20", double: "0.5 or 0:0.1:1", bool: "true or false" };

/** Puts the cursor in the first box that the selected question is waiting for. */
export function askForConstant(): void {
  arrange({ enlarged: false, viewOnly: false });
  requestAnimationFrame(() =>
    document.querySelector<HTMLElement>(".question .wanted input")?.focus(),
  );
}

interface Props {
  label: string;
  constants: UndefinedConstant[];
  onEnter: () => void;
}

export function ConstantBoxes({ label, constants, onEnter }: Props) {
  return (
    <fieldset
      class="row grow"
      aria-label={label}
      // With Ctrl, the key is the whole page's.
      onKeyDown={({ key, ctrlKey, metaKey }) =>
        key === "Enter" && !ctrlKey && !metaKey && onEnter()
      }
    >
      {constants.map(({ name, type }) => (
        <TextField
          key={name}
          label={name}
          class={`beside code constant ${givenValue(name).trim() ? "" : "wanted"}`}
          value={givenValue(name)}
          placeholder={HINTS[type]}
          lockedBecause={isSetByExercise(name) ? "The exercise sets this value" : undefined}
          onInput={(value) => updateIn("constants", { [name]: value })}
        />
      ))}
    </fieldset>
  );
}

export function Constants() {
  const goOn = () => (missingConstants.peek().length > 0 ? askForConstant() : void check());
  const constants = names.value?.undefined_constants ?? [];
  return <ConstantBoxes label="Constants" constants={constants} onEnter={goOn} />;
}
