// What has been solved and predicted in this browser. Without storage, it lasts while it is on show.
import { browserStore } from "../../state/workspace/storage";
import { blocksOf, type Entry, GuideError, readGuide } from "../guide/guide";

const TASKS = ["exercise", "challenge"] as const;
type Task = (typeof TASKS)[number];

const lessonKey = (lesson: string) => `solved:${lesson}`;
const taskKey = (lesson: string, task: Task, scene: string) =>
  `${lessonKey(lesson)}:${task}:${scene}`;

export function markSolved(lesson: string, task: Task, scene: string): void {
  browserStore.write(taskKey(lesson, task, scene), "yes");
}

/** How many of a lesson's exercises and challenges are solved. Undefined if it has not been begun. */
export function progressIn(lesson: Entry): { solved: number; of: number } | undefined {
  const marks = browserStore.keys().filter((key) => key.startsWith(lessonKey(lesson.name)));
  if (marks.length === 0) return undefined;
  try {
    const guide = readGuide(lesson);
    const keys = TASKS.flatMap((task) =>
      blocksOf(guide, task).map(({ scene }) => taskKey(lesson.name, task, scene)),
    );
    // A mark that names no task says that one of them was solved.
    const unnamed = marks.includes(lessonKey(lesson.name)) ? 1 : 0;
    const solved = Math.max(keys.filter((key) => marks.includes(key)).length, unnamed);
    return solved > 0 ? { solved, of: keys.length } : undefined;
  } catch (error) {
    if (error instanceof GuideError) return undefined;
    throw error;
  }
}

const guessKey = ({ shelf, name }: Entry, question: string) =>
  `predicted:${shelf}:${name}:${question}`;

export const recallGuess = (guide: Entry, question: string) =>
  browserStore.read(guessKey(guide, question));

export function rememberGuess(guide: Entry, question: string, guess: string): void {
  browserStore.write(guessKey(guide, question), guess);
}
