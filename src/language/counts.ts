/** With commas between thousands. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+(?!\d))/g, ',');

export function counted(count: number, noun: string): string {
  const whole = Math.round(count);
  return `${grouped(whole)} ${noun}${whole === 1 ? '' : 's'}`;
}
