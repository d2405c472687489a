import { useState } from "preact/hooks";
import type { Block } from "../guide/format";
import type { Guide } from "../guide/guide";
import { Prose } from "../guide/Prose";
import { showScene } from "../guide/reveal";
import { recallGuess, rememberGuess } from "./progress";

/** The answer and its reason stay hidden until the reader has chosen an option. */
export function Predict({ guide, ...block }: Block<"predict"> & { guide: Guide }) {
  const [guess, setGuess] = useState(() => {
    const earlier = recallGuess(guide, block.question);
    return block.options.find((option) => option === earlier);
  });
  const choose = (option: string) => {
    setGuess(option);
    rememberGuess(guide, block.question, option);
  };
  return (
    <fieldset class="card" aria-label="Predict">
      <h3>Predict</h3>
      <Prose guide={guide} of={block.question} />
      <div class="row">
        {block.options.map((option) => (
          <button
            key={option}
            type="button"
            class="option"
            aria-pressed={option === guess}
            data-wrong={option === guess && guess !== block.answer}
            onClick={() => choose(option)}
          >
            {option}
          </button>
        ))}
      </div>
      <div role="status" class="stack">
        {guess !== undefined && (
          <>
            <p class={guess === block.answer ? "callout" : "callout warning"}>
              <strong>{guess === block.answer ? "Right" : "No"}:</strong> it is {block.answer}.
            </p>
            <Prose guide={guide} of={block.why} />
          </>
        )}
      </div>
      {guess !== undefined && (
        <button
          type="button"
          class="link"
          onClick={(event) => showScene(guide, block.scene, event.currentTarget)}
        >
          Let the solver show it
        </button>
      )}
    </fieldset>
  );
}
