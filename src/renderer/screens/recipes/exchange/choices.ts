import type {
  ImportPreview,
  RecipeChoice,
  VariableChoice,
} from '../../../../shared/contract/exchange.ts';

type Incoming = ImportPreview['recipes'][number];

/** What the user has said so far. */
export interface Choices {
  recipes: ReadonlyMap<string, RecipeChoice>;
  variables: ReadonlyMap<string, VariableChoice>;
}

export const NO_CHOICES: Choices = { recipes: new Map(), variables: new Map() };

/** Nothing is chosen for the user where ours and theirs differ. */
export function choiceFor({ id, status }: Incoming, choices: Choices): RecipeChoice | undefined {
  return (
    choices.recipes.get(id) ??
    ({ new: 'keep-both', same: 'skip', changed: undefined } as const)[status]
  );
}

interface Settled {
  recipes: { id: string; choice: RecipeChoice }[];
  variables: { name: string; choice: VariableChoice }[];
  /** How many choices must still be made. */
  open: number;
  changes: boolean;
  /** The title of the active recipe, if that is to be replaced. */
  active: string | undefined;
}

export function settle(preview: ImportPreview, choices: Choices): Settled {
  const recipes = preview.recipes.map((recipe) => ({
    ...recipe,
    choice: choiceFor(recipe, choices),
  }));
  const taken = recipes.filter(({ choice }) => choice && choice !== 'skip');
  const needed = new Set(taken.flatMap(({ variables }) => variables));
  const undecided = preview.variables.filter(
    ({ name, ours }) => ours !== null && needed.has(name) && !choices.variables.has(name),
  );
  return {
    recipes: recipes.flatMap(({ id, choice }) => (choice ? { id, choice } : [])),
    variables: [...choices.variables].map(([name, choice]) => ({ name, choice })),
    open: recipes.filter(({ choice }) => !choice).length + undecided.length,
    changes: taken.length > 0 || [...choices.variables.values()].includes('theirs'),
    active: taken.find(({ ours, choice }) => ours?.active && choice === 'replace')?.ours?.title,
  };
}
