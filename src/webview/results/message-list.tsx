import { type ReactNode, useEffect, useRef } from 'react';
import type { PageMessage } from '../../protocol/results-page';
import { Figures, Icon } from '../controls';
import { Actions } from './actions';

function Message({ message }: { message: PageMessage }): ReactNode {
  const { severity, text, excerpt, figures, actions } = message;
  return (
    <li className={`message ${severity}`}>
      <Icon name={severity === 'info' ? 'pass' : severity} />
      <div className="message-body">
        <div>
          <span className="message-text" role={severity === 'error' ? 'alert' : undefined}>
            {text}
          </span>
          <Figures figures={figures} />
        </div>
        <code className="excerpt">
          {excerpt.before}
          {excerpt.marked && <mark>{excerpt.marked}</mark>}
          {excerpt.after}
        </code>
        <div className="message-actions">
          <Actions actions={actions} />
        </div>
      </div>
    </li>
  );
}

export function MessageList({ messages, dropped }: { messages: readonly PageMessage[]; dropped: number }): ReactNode {
  const list = useRef<HTMLUListElement>(null);
  const lastId = messages.at(-1)?.id;
  useEffect(() => {
    list.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
  }, [lastId]);
  return (
    <section
      className="pane messages"
      role="tabpanel"
      aria-label="Messages"
      data-vscode-context='{"preventDefaultContextMenuItems": false}'
    >
      {dropped > 0 && <p className="hint">Earlier messages left out: {dropped.toLocaleString('en')}</p>}
      <ul ref={list}>
        {messages.map((message) => (
          <Message key={message.id} message={message} />
        ))}
      </ul>
    </section>
  );
}
