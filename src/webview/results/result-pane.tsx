import { type ReactNode, useState } from 'react';
import type { ResultTab } from '../../protocol/results-page';
import { Actions, Button, Figures, Icon, moveAmongTabs } from '../controls';
import { tell } from '../extension';
import { ResultGrid } from '../grid/result-grid';
import { PlanView } from '../plan/plan-view';

const VIEWS = ['Rows', 'Plan'] as const;
type View = (typeof VIEWS)[number];

function ViewSwitch({ view, onChange }: { view: View; onChange: (view: View) => void }): ReactNode {
  return (
    <div className="switch" role="tablist" aria-label="View" onKeyDown={moveAmongTabs}>
      {VIEWS.map((name) => (
        <button
          key={name}
          role="tab"
          aria-selected={name === view}
          tabIndex={name === view ? 0 : -1}
          onClick={() => onChange(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function ResultPane({ tab, shown }: { tab: ResultTab; shown: boolean }): ReactNode {
  const { id: tabId, grid, plan, connection } = tab;
  const [view, setView] = useState<View>(grid ? 'Rows' : 'Plan');
  const [selection, setSelection] = useState<readonly string[]>([]);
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
            <ResultGrid tabId={tabId} title={tab.title} shown={shown} onSelect={setSelection} {...grid} />
          </div>
        )}
        {plan && view === 'Plan' && <PlanView plan={plan} />}
      </div>
      <footer className="bar">
        {grid && plan && <ViewSwitch view={view} onChange={setView} />}
        <Figures figures={tab.figures} />
        {view === 'Rows' && (
          <span className="selection" role="status">
            {selection.join(' · ')}
          </span>
        )}
        <span className="connection" data-color={connection.color} title="Connection">
          {connection.name}
        </span>
        {view === 'Plan' && <Button label="Copy Plan" icon="copy" onClick={() => tell('tab/copyPlan', { tabId })} />}
        <Actions actions={tab.actions} />
      </footer>
    </section>
  );
}
