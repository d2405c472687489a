import { ChevronDown } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import "./popover.css";

const MARGIN = 8;

interface Props {
  label: string;
  icon?: ComponentChildren;
  class?: string;
  /** Called within the click that opens it, as the clipboard demands. */
  onOpen?: () => void;
  children: ComponentChildren;
}

/** Up and down move between the items of a menu; Tab and Escape are the browser's own. */
function moveFocus(event: KeyboardEvent, panel: HTMLElement | null): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const items = [...(panel?.querySelectorAll<HTMLElement>(".item") ?? [])];
  if (!step || items.length === 0) return;
  event.preventDefault();
  const at = items.indexOf(event.target as HTMLElement);
  items.at(at < 0 ? Math.min(step, 0) : (at + step) % items.length)?.focus();
}

/** A button that opens a panel under itself. The content exists only while the panel is open. */
export function Popover(props: Props) {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);

  useLayoutEffect(() => {
    if (!open || !button.current || !panel.current) return;
    const { left, right, top, bottom } = button.current.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const style = panel.current.style;
    const fromRight = left > clientWidth / 2;
    const above = top > clientHeight * 0.6;
    style.left = fromRight ? "auto" : `${left}px`;
    style.right = fromRight ? `${clientWidth - right}px` : "auto";
    style.top = above ? "auto" : `${bottom + 4}px`;
    style.bottom = above ? `${clientHeight - top + 4}px` : "auto";
    style.maxHeight = `${(above ? top : clientHeight - bottom) - 2 * MARGIN}px`;
  }, [open]);

  const onKeyDown = (event: KeyboardEvent) => open && moveFocus(event, panel.current);
  return (
    <>
      <button
        type="button"
        ref={button}
        class={props.class ?? "quiet"}
        popovertarget={id}
        onKeyDown={onKeyDown}
      >
        {props.icon}
        {props.label}
        {!props.icon && <ChevronDown />}
      </button>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the keys are those of the items inside */}
      <div
        id={id}
        ref={panel}
        popover="auto"
        class="popover"
        onBeforeToggle={({ newState }) => {
          setOpen(newState === "open");
          if (newState === "open") props.onOpen?.();
        }}
        onKeyDown={onKeyDown}
      >
        {open && props.children}
      </div>
    </>
  );
}

interface ItemProps {
  onChoose: () => void;
  hint?: string;
  /** Whether it is what is open now. */
  current?: boolean;
  class?: string;
  children: ComponentChildren;
}

/** An entry of a menu, which closes the menu when chosen. */
export function Item(props: ItemProps) {
  return (
    <button
      type="button"
      class={`item ${props.class ?? ""}`}
      aria-current={props.current || undefined}
      onClick={(event) => {
        event.currentTarget.closest<HTMLElement>("[popover]")?.hidePopover();
        props.onChoose();
      }}
    >
      <span>{props.children}</span>
      {props.hint && <span class="muted">{props.hint}</span>}
    </button>
  );
}
