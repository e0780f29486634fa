import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Password } from '../../shared/contract/access.ts';
import { TextBox } from '../components/Inputs.tsx';

/** Two fields. `password` is null until they agree on one that is long enough. */
export function useNewPassword({ autoFocus = false } = {}): {
  fields: ReactNode;
  password: string | null;
} {
  const { t } = useTranslation();
  const [first, setFirst] = useState('');
  const [second, setSecond] = useState('');
  const tooShort = !Password.safeParse(first).success;
  const fields = (
    <div className="side-by-side">
      <TextBox
        type="password"
        autoFocus={autoFocus}
        label={t('access.newPassword')}
        value={first}
        onChange={setFirst}
        problem={
          tooShort && second ? t('access.tooShort', { count: Password.minLength ?? 0 }) : undefined
        }
      />
      <TextBox
        type="password"
        label={t('access.repeatPassword')}
        value={second}
        onChange={setSecond}
        problem={first.startsWith(second) ? undefined : t('access.passwordsDiffer')}
      />
    </div>
  );
  return { fields, password: !tooShort && first === second ? first : null };
}
