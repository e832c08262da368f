import './context-menu.css';
import { Fragment, type KeyboardEvent, type ReactNode, useLayoutEffect, useRef } from 'react';

export interface MenuItem {
  readonly label: string;
  /** As in `Ctrl+C`, which a Mac shows as `⌘C`. */
  readonly keys?: string;
  readonly run: () => unknown;
}

export interface Menu {
  readonly x: number;
  readonly y: number;
  /** False stands for an item that does not apply. */
  readonly groups: readonly (readonly (MenuItem | false | undefined)[])[];
}

const keysText = (keys: string): string =>
  navigator.userAgent.includes('Macintosh') ? keys.replace('Ctrl+', '⌘').replace('Alt+', '⌥') : keys;

function firstOfNextGroup({ currentTarget, target, key }: KeyboardEvent<HTMLElement>): HTMLElement | null | undefined {
  const groups = [...currentTarget.querySelectorAll('[role=group]')];
  const at = groups.findIndex((group) => group.contains(target as Node));
  return groups.at((at + (key === 'ArrowLeft' ? -1 : 1)) % groups.length)?.querySelector('button');
}

interface Props {
  readonly menu: Menu;
  /** `left`: the focus has gone elsewhere, and should stay there. */
  readonly onClose: (left: boolean) => void;
}

/** In a low panel its groups stand side by side, since it cannot reach beyond the page. */
export function ContextMenu({ menu, onClose }: Props): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const list = element.current;
    if (!list) return;
    list.classList.toggle('wide', list.scrollHeight > innerHeight - 8 && innerWidth > 640);
    const { width, height } = list.getBoundingClientRect();
    list.style.left = `${Math.max(4, Math.min(menu.x, innerWidth - width - 4))}px`;
    list.style.top = `${Math.max(4, Math.min(menu.y, innerHeight - height - 4))}px`;
    list.querySelector('button')?.focus();
  }, [menu]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const items = [...event.currentTarget.querySelectorAll('button')];
    const at = items.indexOf(event.target as HTMLButtonElement);
    const next = ({ ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 } as Record<string, number>)[
      event.key
    ];
    const starts = (item: HTMLElement): boolean => item.innerText.toLowerCase().startsWith(event.key.toLowerCase());
    if (next !== undefined) items.at(next)?.focus();
    else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') firstOfNextGroup(event)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') onClose(false);
    else if (/^\w$/.test(event.key)) [...items.slice(at + 1), ...items].find(starts)?.focus();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const groups = menu.groups.map((group) => group.filter((item) => !!item)).filter((group) => group.length > 0);
  return (
    <div
      ref={element}
      className="menu"
      role="menu"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.preventDefault()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || onClose(true)}
    >
      {groups.map((group, index) => (
        <Fragment key={index}>
          {index > 0 && <hr />}
          <div role="group">
            {group.map(({ label, keys, run }) => (
              <button
                key={label}
                role="menuitem"
                aria-label={label}
                tabIndex={-1}
                onMouseMove={({ currentTarget }) => currentTarget.focus()}
                onClick={() => {
                  onClose(false);
                  run();
                }}
              >
                {label}
                {keys && <span className="menu-keys">{keysText(keys)}</span>}
              </button>
            ))}
          </div>
        </Fragment>
      ))}
    </div>
  );
}
