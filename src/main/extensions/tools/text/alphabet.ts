export const DIGITS = '0123456789';
export const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
export const LETTERS = CAPITALS + CAPITALS.toLowerCase();
const SIGNS = '.,:;/-+*#%&()[]<>=@!?$_\'"°';

/** All that the tool can read, but for the space. */
export const ALPHABET = DIGITS + LETTERS + SIGNS;

/** Many fonts print the characters of each group alike, or alike but for their size. */
const TWINS = ['0Oo', '1Il', 'Cc', 'Kk', 'Pp', 'Ss', 'Uu', 'Vv', 'Ww', 'Xx', 'Zz'];

/** The character itself, and those that only their place in a text tells from it. */
export const twinsOf = (character: string): string =>
  TWINS.find((group) => group.includes(character)) ?? character;
