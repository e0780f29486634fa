import { CalendarDays, ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  Calendar,
  CalendarCell,
  CalendarGrid,
  DateInput,
  DatePicker,
  DateSegment,
  type DateValue,
  Dialog,
  Group,
  Heading,
  Label,
  Popover,
} from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { useRemembered } from '../frame/remembered.ts';
import { Button } from './Button.tsx';
import './day.css';

const ENDS = { from: '00:00', to: '23:59:59.999' } as const;

/** Two local days, given as the first moment of one and the last of the other. */
export function DayRange({
  rememberAs,
  onChange,
}: {
  /** For an owner that remembers the days through a look at another screen. */
  rememberAs?: string;
  onChange(change: { from?: string; to?: string }): void;
}): ReactNode {
  const { t } = useTranslation();
  return (['from', 'to'] as const).map((end) => (
    <Day
      key={end}
      label={t(`audit.${end}`)}
      rememberAs={rememberAs && `${rememberAs} ${end}`}
      onChange={(day) =>
        onChange({ [end]: day ? new Date(`${day}T${ENDS[end]}`).toISOString() : undefined })
      }
    />
  ));
}

/** The browser's own date field would follow the system's language, and not the chosen one. */
function Day(props: {
  label: string;
  rememberAs: string | undefined;
  onChange(day: string | undefined): void;
}): ReactNode {
  const { t } = useTranslation();
  const [day, setDay] = useRemembered<DateValue | null>(props.rememberAs, null);
  const [isOpen, setOpen] = useState(false);
  const choose = (chosen: DateValue | null): void => {
    setDay(chosen);
    setOpen(false);
    props.onChange(chosen?.toString());
  };
  return (
    <DatePicker
      className="box day"
      value={day}
      onChange={choose}
      isOpen={isOpen}
      onOpenChange={setOpen}
      shouldForceLeadingZeros
    >
      <Label className="caption">{props.label}</Label>
      <Group className="day-entry">
        <DateInput>{(segment) => <DateSegment segment={segment} />}</DateInput>
        <Button look="quiet" icon={CalendarDays} data-icon-only />
      </Group>
      <Popover className="select-list calendar" placement="bottom end" offset={4}>
        <Dialog>
          <Calendar>
            <div className="calendar-month">
              <Button slot="previous" look="quiet" icon={ChevronLeft} data-icon-only />
              <Heading />
              <Button slot="next" look="quiet" icon={ChevronRight} data-icon-only />
            </div>
            <CalendarGrid>{(date) => <CalendarCell date={date} />}</CalendarGrid>
            <Button
              slot={null}
              disabledBecause={!day && t('why.noDay')}
              onPress={() => choose(null)}
            >
              {t('pad.clear')}
            </Button>
          </Calendar>
        </Dialog>
      </Popover>
    </DatePicker>
  );
}
