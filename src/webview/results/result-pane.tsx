import { type ReactNode, useMemo, useState } from 'react';
import type { ResultTab } from '../../protocol/results-page';
import { canChart } from '../chart/chart-axes';
import { ChartView } from '../chart/chart-view';
import { Button, Figures, Notice, Switch } from '../controls';
import { request, tell } from '../extension';
import type { FetchRows } from '../grid/row-cache';
import { PlanView } from '../plan/plan-view';
import { Actions } from './actions';
import { RowsView } from './rows-view';

type View = 'Rows' | 'Chart' | 'Plan';

function viewsOf({ grid, plan }: ResultTab): View[] {
  const offered = { Rows: grid, Chart: grid && canChart(grid.columns), Plan: plan };
  return (['Rows', 'Chart', 'Plan'] as const).filter((view) => offered[view]);
}

export function ResultPane({ tab, shown }: { tab: ResultTab; shown: boolean }): ReactNode {
  const { id: tabId, grid, plan, connection } = tab;
  const views = viewsOf(tab);
  const [view, setView] = useState<View>(grid ? 'Rows' : 'Plan');
  const [footer, setFooter] = useState<HTMLElement | null>(null);
  const version = grid?.version;
  const source = useMemo(() => {
    const fetchRows: FetchRows = (offset, count) => request('tab/rows', { tabId, offset, count });
    return { fetchRows, version };
  }, [tabId, version]);
  // A pane is built when it is first shown, and then kept, so that its grid stays where the user left it.
  const [seen, setSeen] = useState(shown);
  if (shown && !seen) setSeen(true);
  if (!seen) return null;

  return (
    <section className={shown ? 'pane' : 'pane concealed'} role="tabpanel" aria-label={tab.title} inert={!shown}>
      {tab.warnings.map((warning, index) => (
        <Notice key={index} severity="warning" text={warning} />
      ))}
      <div className="panes">
        {grid && (
          <div className={view === 'Rows' ? 'pane' : 'pane concealed'} inert={view !== 'Rows'}>
            <RowsView tab={tab} rows={grid} fetchRows={source.fetchRows} footer={shown ? footer : null} />
          </div>
        )}
        {grid && view === 'Chart' && <ChartView {...grid} fetchRows={source.fetchRows} />}
        {plan && view === 'Plan' && <PlanView key={source.version} plan={plan} />}
      </div>
      <footer className="bar">
        {views.length > 1 && <Switch label="View" choices={views} chosen={view} onChange={setView} />}
        <Figures figures={tab.figures} />
        {view === 'Rows' && <div ref={setFooter} className="row-tools" />}
        {plan && view === 'Plan' && (
          <Button label="Copy Plan" icon="copy" onClick={() => tell('clipboard/write', { text: plan.text })} />
        )}
        <Actions actions={tab.actions} />
        <span className="connection" data-color={connection.color} title="Connection">
          {connection.name}
        </span>
      </footer>
    </section>
  );
}
