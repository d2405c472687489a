import { type ScaleLinear, scaleLinear } from "d3-scale";
import { useRef, useState } from "preact/hooks";
import { colourOf } from "../../ui/colours";
import { roughly } from "../../ui/format";
import { rem, useSize } from "../../ui/useSize";
import { labelled, longestLabel, ticksAcross } from "../ticks";
import type { Curve, Point } from "./curves";
import { Legend, layOutLegend, strokeOf } from "./Legend";

const MOST_DOTS = 40;
const MOST_READINGS = 12;
/** A share of the least value. Any nearer, and rounding errors would look like differences. */
const CLOSE_UP = 0.95;
/** The width of a digit or of a wide average letter, in ems. */
const LETTER = 0.62;

type Scale = ScaleLinear<number, number>;

/** Lets the user choose a point of a continuous chart. */
interface Choice {
  /** The x values on offer, ascending. */
  stops: number[];
  chosen?: [x: number, y: number];
  choose: (x: number) => void;
}

export interface ChartProps {
  curves: Curve[];
  xLabel: string;
  yLabel: string;
  /** Names for the x values, which then also stand on the axis instead of round numbers. */
  xNames?: Map<number, string>;
  /** Starts the y axis just under the values, and not at 0, so that small differences show. */
  closeUp?: boolean;
  /** Whether the lines have a meaning between their points. */
  isContinuous?: boolean;
  choice?: Choice;
}

function extent(values: number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  return low < high ? [low, high] : [low, low + 1];
}

function line(points: Point[], x: Scale, y: Scale): string {
  const known = (point?: Point) => Number.isFinite(point?.y);
  return points
    .map((p, i) =>
      known(p)
        ? `${known(points[i - 1]) ? "L" : "M"}${x(p.x).toFixed(1)} ${y(p.y).toFixed(1)}`
        : "",
    )
    .join("");
}

/** The height of a line between two of its points. */
function between(points: Point[], at: number): string | undefined {
  const next = points.findIndex(({ x }) => x > at);
  const [from, to] = [points[next - 1], points[next]];
  return from && to && roughly(from.y + ((to.y - from.y) * (at - from.x)) / (to.x - from.x));
}

interface ReadingProps {
  curves: Curve[];
  at: number;
  name: string;
  isContinuous?: boolean;
  canChoose: boolean;
}

function Reading({ curves, at, name, isContinuous, canChoose }: ReadingProps) {
  return (
    <>
      <strong>{name}</strong>
      {curves.slice(0, MOST_READINGS).map(({ label, points }, i) => (
        <p key={i} class="player" style={{ "--colour": colourOf(i) }}>
          {label && `${label}: `}
          {points.find(({ x }) => x === at)?.text ??
            (isContinuous ? (between(points, at) ?? "none") : "…")}
        </p>
      ))}
      {canChoose && <p class="muted">Click or press Enter to choose</p>}
    </>
  );
}

/** All looks are attributes, not CSS, so that the SVG stands alone when it is exported. */
export function Chart(props: ChartProps) {
  const { curves, xLabel, yLabel, xNames, closeUp, isContinuous, choice } = props;
  const frame = useRef<HTMLElement>(null);
  const { width, height } = useSize(frame);
  const [at, setAt] = useState<number>();
  const em = 0.8125 * rem();
  const points = curves.flatMap((curve) => curve.points);
  const xs = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b);

  const ys = points.map((point) => point.y);
  const floor = closeUp ? CLOSE_UP * extent(ys)[0] : 0;
  const bottom = height - 3.75 * em;
  const y = scaleLinear()
    .domain(extent([floor, ...ys]))
    .nice();
  // The labels decide the margins, and those the legend, which then takes its part of the height.
  const yTicks = labelled(y.ticks(Math.max(2, bottom / (4 * em))));
  const left = Math.max(5.5, 3 + LETTER * longestLabel(yTicks)) * em;
  const legend = layOutLegend(curves, width - left, em);
  const top = legend.height + em;
  y.range([bottom, top]);

  const x = scaleLinear().domain(extent([...xs, ...(xNames?.keys() ?? [])]));
  const whole = !isContinuous && xs.every(Number.isInteger);
  const xTicks = xNames
    ? [...xNames].map(([value, label]) => ({ value, label }))
    : ticksAcross(x, (width - left) / (LETTER * em), width / (7 * em)).filter(
        ({ value }) => !whole || Number.isInteger(value),
      );
  const right = width - Math.max(2, (LETTER * longestLabel(xTicks)) / 2) * em;
  x.range([left, right]);
  const nameOf = (value: number) =>
    xNames?.get(value) ?? (isContinuous ? roughly(value) : String(value));
  /** The size of type at which the name of an axis has room. */
  const fitted = (name: string, room: number) =>
    Math.max(em / 2, Math.min(em, room / (LETTER * name.length)));

  const stops = choice?.stops ?? xs;
  const nearest = (event: MouseEvent) => {
    const aim = x.invert(event.clientX - (frame.current?.getBoundingClientRect().x ?? 0));
    return stops.reduce((a, b) => (Math.abs(b - aim) < Math.abs(a - aim) ? b : a), stops[0] ?? 0);
  };
  const step = (event: KeyboardEvent) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by) setAt(stops[at === undefined ? 0 : stops.indexOf(at) + by] ?? at);
    if (event.key === "Enter" && !event.ctrlKey && !event.metaKey && at !== undefined)
      choice?.choose(at);
  };

  return (
    <figure
      class={choice ? "chart choosing" : "chart"}
      ref={frame}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys read off values
      tabIndex={0}
      aria-label={`Plot: read off values with the arrow keys${choice ? ", and choose a point with Enter" : ""}`}
      onPointerMove={(event) => setAt(nearest(event))}
      onClick={(event) => choice?.choose(nearest(event))}
      onPointerLeave={() => setAt(undefined)}
      onKeyDown={step}
    >
      {width > 0 && (
        <svg
          role="img"
          aria-label={`${yLabel} against ${xLabel}`}
          {...{ width, height, viewBox: `0 0 ${width} ${height}`, "font-size": em }}
          font-family="Inter Variable, Helvetica, Arial, sans-serif"
          fill="currentColor"
        >
          {yTicks.map(({ value: tick, label }) => (
            <g key={tick} transform={`translate(0 ${y(tick)})`}>
              <path d={`M${left} 0H${right}`} stroke="currentColor" opacity={tick ? 0.1 : 0.5} />
              <text x={left - em / 2} dy="0.35em" text-anchor="end" opacity="0.75">
                {label}
              </text>
            </g>
          ))}
          <g text-anchor="middle">
            {xTicks.map(({ value: tick, label }) => (
              <text key={tick} x={x(tick)} y={bottom + 1.4 * em} opacity="0.75">
                {label}
              </text>
            ))}
            <text
              x={(left + right) / 2}
              y={height - 0.8 * em}
              font-size={fitted(xLabel, right - left)}
            >
              {xLabel}
            </text>
            <text
              transform={`translate(${1.6 * em} ${(top + bottom) / 2}) rotate(-90)`}
              font-size={fitted(yLabel, height)}
            >
              {yLabel}
            </text>
          </g>
          {curves.map((curve, i) => (
            <g key={i} class="curve" fill={colourOf(i)}>
              <path
                d={line(curve.points, x, y)}
                stroke-linejoin="round"
                {...strokeOf(i, curve.isBound)}
              />
              {curve.points.length <= MOST_DOTS &&
                curve.points.map(
                  (p) =>
                    Number.isFinite(p.y) && <circle key={p.x} cx={x(p.x)} cy={y(p.y)} r="2.5" />,
                )}
            </g>
          ))}
          {choice?.chosen && (
            <circle
              class="chosen"
              cx={x(choice.chosen[0])}
              cy={y(choice.chosen[1])}
              r={em / 2}
              fill="none"
              stroke="currentColor"
              stroke-width="2"
            />
          )}
          <g transform={`translate(${left} 0)`}>
            <Legend {...legend} em={em} />
          </g>
        </svg>
      )}
      {at !== undefined && (
        <div
          class="cursor"
          style={{ left: `${x(at)}px`, top: `${top}px`, height: `${bottom - top}px` }}
        />
      )}
      <div
        role="status"
        class={at !== undefined && x(at) < width / 2 ? "reading right" : "reading"}
      >
        {at !== undefined && (
          <Reading
            curves={curves}
            at={at}
            name={`${xLabel} = ${nameOf(at)}`}
            isContinuous={isContinuous}
            canChoose={choice !== undefined}
          />
        )}
      </div>
    </figure>
  );
}
