/** Okabe and Ito's colours, which stay apart for colour-blind readers, on light and on dark. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8a8a8a"];

/** The colour of a player or a curve. The last is grey, and so stands for an index of -1. */
export const colourOf = (index: number) => COLOURS.at(index % COLOURS.length);
