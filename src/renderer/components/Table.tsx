import type { ReactNode } from 'react';

export interface Column {
  title: string;
  /** As narrow as its content. */
  snug?: boolean;
  /** For a column of buttons, whose title only screen readers need. */
  hidden?: boolean;
}

/** Compact rows under a heading that stays, scrolling by touch and by keyboard. */
export function Table(props: {
  label: string;
  columns: Column[];
  footer?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs a way to scroll
    <section className="scrolling" tabIndex={0} aria-label={props.label}>
      <table className="table compact">
        <thead>
          <tr className="overline">
            {props.columns.map(({ title, snug, hidden }) => (
              <th key={title} className={snug || hidden ? 'snug' : undefined}>
                <span className={hidden ? 'visually-hidden' : undefined}>{title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{props.children}</tbody>
      </table>
      {props.footer && <div className="table-footer">{props.footer}</div>}
    </section>
  );
}
