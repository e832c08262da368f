import type { ReactNode } from 'react';
import type { PageAction } from '../../protocol/results-page';
import { Button } from '../controls';
import { tell } from '../extension';

export function Actions({ actions }: { actions: readonly PageAction[] }): ReactNode {
  return actions.map(({ id, label, icon }) => (
    <Button key={id} label={label} icon={icon} onClick={() => tell('action/run', { actionId: id })} />
  ));
}
