import '@vscode/codicons/dist/codicon.css';
import './page.css';
import { createRoot } from 'react-dom/client';
import { watchState } from './extension';
import { ResultsPage } from './results/results-page';

const container = document.getElementById('root');
if (container) {
  const root = createRoot(container);
  watchState((state) => root.render(<ResultsPage state={state} />));
}
