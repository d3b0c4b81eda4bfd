/**
 * Today's has no date, so that its view goes on past midnight.
 * @param {string} network @param {string} date @param {string} today
 */
export const dayRoute = (network, date, today) => `today/${network}${date === today ? "" : `/${date}`}`;
