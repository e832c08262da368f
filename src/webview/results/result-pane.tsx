import { type ReactNode, useCallback, useState } from 'react';
import type { ResultTab } from '../../protocol/results-page';
import { ChartView } from '../chart/chart-view';
import { Button, Figures, Icon, Switch } from '../controls';
import { request, tell } from '../extension';
import { ResultGrid } from '../grid/result-grid';
import { PlanView } from '../plan/plan-view';
import { Actions } from './actions';

const VIEWS = ['Rows', 'Chart', 'Plan'] as const;
type View = (typeof VIEWS)[number];

export function ResultPane({ tab, shown }: { tab: ResultTab; shown: boolean }): ReactNode {
  const { id: tabId, grid, plan, connection } = tab;
  const [view, setView] = useState<View>(grid ? 'Rows' : 'Plan');
  const fetchRows = useCallback(
    (offset: number, count: number) => request('tab/rows', { tabId, offset, count }),
    [tabId],
  );
  // A pane is built when it is first shown, and then kept, so that its grid stays where the user left it.
  const [seen, setSeen] = useState(shown);
  if (shown && !seen) setSeen(true);
  if (!seen) return null;

  return (
    <section className={shown ? 'pane' : 'pane concealed'} role="tabpanel" aria-label={tab.title} inert={!shown}>
      {tab.warnings.map((warning, index) => (
        <p key={index} className="notice warning">
          <Icon name="warning" />
          {warning}
        </p>
      ))}
      <div className="panes">
        {grid && (
          <div className={view === 'Rows' ? 'pane' : 'pane concealed'} inert={view !== 'Rows'}>
            <ResultGrid
              title={tab.title}
              fetchRows={fetchRows}
              onSelect={(block) => block && tell('cells/select', { tabId, ...block })}
              onCopy={() => tell('cells/copy', {})}
              onOpen={() => tell('cells/open', {})}
              {...grid}
            />
          </div>
        )}
        {grid && view === 'Chart' && <ChartView {...grid} fetchRows={fetchRows} />}
        {plan && view === 'Plan' && <PlanView plan={plan} />}
      </div>
      <footer className="bar">
        {grid && plan && <Switch label="View" choices={VIEWS} chosen={view} onChange={setView} />}
        <Figures figures={tab.figures} />
        <span className="connection" data-color={connection.color} title="Connection">
          {connection.name}
        </span>
        {view === 'Plan' && <Button label="Copy Plan" icon="copy" onClick={() => tell('tab/copyPlan', { tabId })} />}
        <Actions actions={tab.actions} />
      </footer>
    </section>
  );
}
