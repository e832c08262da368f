import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from 'chart.js';
import { type ReactNode, useEffect, useRef } from 'react';
import { shortened } from '../wording';
import { chartConfiguration, type Plot } from './chart-configuration';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Legend, Tooltip);

const POINTS_READ_ALOUD = 12;

function describe({ kind, xTitle, series }: Plot): string {
  const parts = series.map(({ name, points }) => {
    const first = points.slice(0, POINTS_READ_ALOUD).map(({ label, value }) => `${shortened(label, 60)}: ${value}`);
    return `${name} by ${xTitle}. ${first.join('; ')}${points.length > first.length ? '; and more' : ''}.`;
  });
  return `${kind} chart of ${parts.join(' ')}`;
}

export function ChartCanvas({ plot }: { plot: Plot }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const element = canvas.current;
    if (!element) return undefined;
    const draw = (): Pick<Chart, 'destroy'> => new Chart(element, chartConfiguration(plot, getComputedStyle(element)));
    let chart = draw();
    // VS Code sets a theme's colours on the root element.
    const themes = new MutationObserver(() => {
      chart.destroy();
      chart = draw();
    });
    themes.observe(document.documentElement, { attributeFilter: ['style'] });
    return () => {
      themes.disconnect();
      chart.destroy();
    };
  }, [plot]);
  return (
    <div className="chart-frame">
      <canvas ref={canvas} role="img" aria-label={describe(plot)} />
    </div>
  );
}
