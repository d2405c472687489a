import type { Shelf } from "../state/workspace/workspace";
import { Item } from "../ui/Popover";
import { setExercise } from "./assignment/assignment";
import { progressIn } from "./exercises/progress";
import type { Entry } from "./guide/guide";
import { openGuide } from "./guide/open";
import { isWithExamples, shelves } from "./guide/shelves";

function progressText(lesson: Entry): string | undefined {
  const progress = progressIn(lesson);
  if (!progress) return undefined;
  return progress.solved < progress.of ? `${progress.solved} of ${progress.of} done` : "✓ solved";
}

function Course() {
  return (
    <>
      {shelves.lesson.map((lesson, i) => (
        <Item
          key={lesson.name}
          onChoose={() => openGuide("lesson", lesson.name)}
          hint={progressText(lesson)}
        >
          {`${i + 1}. ${lesson.title}`}
        </Item>
      ))}
      <hr />
      <Item onChoose={setExercise} hint="for lecturers">
        Set an exercise…
      </Item>
    </>
  );
}

function Gallery() {
  const entries = shelves.gallery.filter((entry) => !isWithExamples(entry));
  return (
    <>
      {entries.map(({ name, title }) => (
        <Item key={name} onChoose={() => openGuide("gallery", name)}>
          {title}
        </Item>
      ))}
    </>
  );
}

/** The items of a shelf's menu. */
export const guideList = (shelf: Shelf) => (shelf === "lesson" ? Course : Gallery);
