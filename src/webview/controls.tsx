import type { KeyboardEvent, ReactNode } from 'react';
import type { PageAction } from '../protocol/results-page';
import { tell } from './extension';

export function Icon({ name, spin }: { name: string; spin?: boolean }): ReactNode {
  return <span className={`codicon codicon-${name}${spin ? ' spin' : ''}`} aria-hidden />;
}

interface ButtonProps {
  readonly label: string;
  readonly icon: string;
  readonly iconOnly?: boolean;
  readonly onClick: () => void;
}

export function Button({ label, icon, iconOnly, onClick }: ButtonProps): ReactNode {
  return (
    <button className="button" title={label} aria-label={label} onClick={onClick}>
      <Icon name={icon} />
      {!iconOnly && <span className="button-label">{label}</span>}
    </button>
  );
}

export function Actions({ actions }: { actions: readonly PageAction[] }): ReactNode {
  return actions.map(({ id, label, icon }) => (
    <Button key={id} label={label} icon={icon} onClick={() => tell('action/run', { actionId: id })} />
  ));
}

export function Figures({ figures }: { figures: readonly string[] }): ReactNode {
  return <span className="figures">{figures.join(' · ')}</span>;
}

/** The arrow keys, Home and End move along a list of tabs, as ARIA's pattern has it. */
export function moveAmongTabs(event: KeyboardEvent<HTMLElement>): void {
  const tabs = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=tab]')];
  const index = tabs.indexOf(event.target as HTMLElement);
  const targets: Record<string, number> = {
    ArrowLeft: index - 1,
    ArrowRight: (index + 1) % tabs.length,
    Home: 0,
    End: -1,
  };
  const target = targets[event.key];
  if (index < 0 || target === undefined) return;
  event.preventDefault();
  tabs.at(target)?.focus();
  tabs.at(target)?.click();
}
