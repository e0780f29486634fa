import { dirname, join } from 'node:path';
import koffi, { type LibraryHandle } from 'koffi';
import { type Phrase, phrase, phraseOfError, StationError } from '../../../../sdk-worker.ts';

export type Pointer = bigint;
type Big = number | bigint;

const USUAL_PLACES: Partial<Record<NodeJS.Platform, string[]>> = {
  // integrity-allow configuration-bypass: the usual places, and genicam.library names any other
  win32: ['', 'C:\\msys64\\ucrt64\\bin\\', 'C:\\msys64\\mingw64\\bin\\'].map(
    (folder) => `${folder}libaravis-0.8-0.dll`,
  ),
  // integrity-allow configuration-bypass: as above
  darwin: ['', '/opt/homebrew/lib/', '/usr/local/lib/'].map(
    (folder) => `${folder}libaravis-0.8.0.dylib`,
  ),
};

const HOW_TO_INSTALL = phrase(
  'genicam.how-to-install',
  'Linux: sudo apt install libaravis-0.8-0\nWindows: install MSYS2, then pacman -S mingw-w64-ucrt-x86_64-aravis\nmacOS: brew install aravis\nIf it is in an unusual place, name its file in the setting genicam.library.',
);

export const TAKEN = phrase(
  'genicam.taken',
  'The camera was restarted, or another program has taken it.',
);
export const SILENT = phrase(
  'genicam.silent',
  'The camera does not answer. Check its power and its cable.',
);
/** By `ArvDeviceError`: not connected, transfer error, timeout, and not the controller. */
const WHY_GONE: Record<number, Phrase> = { 2: SILENT, 4: SILENT, 5: SILENT, 10: TAKEN };

const GError = koffi.struct({ domain: 'uint32_t', code: 'int', message: 'const char *' });

function openLibraries(library: string | null): LibraryHandle[] {
  const places = library ? [library] : (USUAL_PLACES[process.platform] ?? ['libaravis-0.8.so.0']);
  for (const place of places) {
    // Only on Windows does a library not lead on to those that it needs.
    const glib = process.platform === 'win32' ? ['libgobject-2.0-0.dll', 'libglib-2.0-0.dll'] : [];
    try {
      return [place, ...glib.map((name) => join(dirname(place), name))].map((file) =>
        koffi.load(file),
      );
    } catch {
      // The next place may have it.
    }
  }
  throw new StationError(
    'unavailable',
    phrase(
      'genicam.library-missing',
      'GigE Vision and USB3 Vision cameras need the Aravis 0.8 library, which is not installed on the station.\n{advice}',
      { advice: HOW_TO_INSTALL },
    ),
  );
}

/** Other series have functions of the same names with other arguments, which would crash. */
function expectSeries([aravis]: LibraryHandle[]): void {
  let version: string;
  try {
    const part = (name: string): unknown => aravis?.func(`uint arv_get_${name}_version()`)();
    version = ['major', 'minor', 'micro'].map(part).join('.');
  } catch {
    // Before 0.8.20 it does not tell, and then it also lacks functions that `bind` asks for.
    return;
  }
  if (version.startsWith('0.8.')) return;
  throw new StationError(
    'unavailable',
    phrase(
      'genicam.library-other-series',
      'This is Aravis {version}, which Sightline cannot use. GigE Vision and USB3 Vision cameras need Aravis 0.8, in version 0.8.26 or later.\n{advice}',
      { version, advice: HOW_TO_INSTALL },
    ),
  );
}

function bind(libraries: LibraryHandle[]) {
  /** `P` stands for any pointer. */
  function plain<Result, Arguments extends unknown[] = [Pointer]>(prototype: string) {
    for (const library of libraries) {
      try {
        const found = library.func(prototype.replaceAll(/\bP\b/g, 'void *'));
        return found as ((...values: Arguments) => Result) & Pick<typeof found, 'async'>;
      } catch {
        // Another of the libraries has it.
      }
    }
    throw new StationError(
      'unavailable',
      phrase(
        'genicam.library-too-old',
        'GigE Vision and USB3 Vision cameras need the Aravis 0.8 library, in version 0.8.26 or later. This one lacks {name}.\n{advice}',
        { name: String(/\w+(?=\()/.exec(prototype)), advice: HOW_TO_INSTALL },
      ),
    );
  }
  const freeError = plain<void>('void g_error_free(P)');
  const deviceErrors = plain<number, []>('uint32_t arv_device_error_quark()')();

  /** Adds the `GError **` that the prototype leaves out, and throws what comes back in it. */
  function checked<Result, Arguments extends unknown[] = [Pointer]>(prototype: string) {
    const call = plain<Result, unknown[]>(prototype.replace(')', ', _Out_ void **)'));
    return (...values: Arguments): Result => {
      const out: [Pointer | null] = [null];
      const result = call(...values, out);
      if (!out[0]) return result;
      const { domain, code, message } = koffi.decode(out[0], GError);
      freeError(out[0]);
      const gone = domain === deviceErrors && WHY_GONE[code];
      if (gone) throw new StationError('device_offline', gone);
      throw new StationError('device_error', message);
    };
  }
  const isA = plain<number, [Pointer, Big]>('int g_type_check_instance_is_a(P, size_t)');
  const kind = (name: string): ((node: Pointer) => boolean) => {
    const type = plain<Big, []>(`size_t arv_${name}_get_type()`)();
    return (node) => isA(node, type) !== 0;
  };
  const listed = (what: string) =>
    plain<string | null, [number]>(`str arv_get_device_${what}(uint)`);
  const about = (what: string) => plain<string | null>(`str arv_gc_feature_node_get_${what}(P)`);
  const asks = (what: string) => checked<number>(`int arv_gc_feature_node_is_${what}(P)`);
  const numeric = (name: string, type: string) => ({
    value: checked<Big>(`${type} arv_gc_${name}_get_value(P)`),
    min: checked<Big>(`${type} arv_gc_${name}_get_min(P)`),
    max: checked<Big>(`${type} arv_gc_${name}_get_max(P)`),
    step: checked<Big>(`${type} arv_gc_${name}_get_inc(P)`),
    unit: plain<string | null>(`str arv_gc_${name}_get_unit(P)`),
    set: checked<void, [Pointer, number]>(`void arv_gc_${name}_set_value(P, ${type})`),
  });

  return {
    unref: plain<void>('void g_object_unref(P)'),
    setProperty: plain<void, unknown[]>('void g_object_set(P, str, ...)'),
    realTimeUs: plain<Big, []>('int64_t g_get_real_time()'),
    is: {
      category: kind('gc_category'),
      command: kind('gc_command'),
      enumeration: kind('gc_enumeration'),
      boolean: kind('gc_boolean'),
      float: kind('gc_float'),
      integer: kind('gc_integer'),
      string: kind('gc_string'),
      property: kind('gc_property_node'),
      feature: kind('gc_feature_node'),
      gigE: kind('gv_device'),
    },
    list: {
      update: plain<void, []>('void arv_update_device_list()'),
      count: plain<number, []>('uint arv_get_n_devices()'),
      id: listed('id'),
      vendor: listed('vendor'),
      model: listed('model'),
      serial: listed('serial_nbr'),
      protocol: listed('protocol'),
      address: listed('address'),
      physicalId: listed('physical_id'),
    },
    device: {
      open: checked<Pointer | null, [string]>('P arv_open_device(str)'),
      genicam: plain<Pointer>('P arv_device_get_genicam(P)'),
      readRegister: checked<number, [Pointer, number, [number]]>(
        'int arv_device_read_register(P, uint64_t, _Out_ uint32_t *)',
      ),
      writeRegister: checked<number, [Pointer, number, number]>(
        'int arv_device_write_register(P, uint64_t, uint32_t)',
      ),
      ticksPerSecond: checked<Big>('uint64_t arv_gv_device_get_timestamp_tick_frequency(P)'),
      isController: plain<number>('int arv_gv_device_is_controller(P)'),
      findPacketSize: checked<number>('uint arv_gv_device_auto_packet_size(P)'),
      packetSize: checked<number>('uint arv_gv_device_get_packet_size(P)'),
      adjustPacketSize: plain<void, [Pointer, number]>(
        'void arv_gv_device_set_packet_size_adjustment(P, int)',
      ),
      createStream: checked<Pointer | null, [Pointer, null, null]>(
        'P arv_device_create_stream(P, P, P)',
      ),
    },
    node: {
      find: plain<Pointer | null, [Pointer, string]>('P arv_gc_get_node(P, str)'),
      name: about('name'),
      title: about('display_name'),
      description: about('description'),
      tooltip: about('tooltip'),
      visibility: plain<number>('int arv_gc_feature_node_get_visibility(P)'),
      access: plain<number>('int arv_gc_feature_node_get_actual_access_mode(P)'),
      isImplemented: asks('implemented'),
      isAvailable: asks('available'),
      isLocked: asks('locked'),
      tag: plain<string>('str arv_dom_node_get_node_name(P)'),
      firstChild: plain<Pointer | null>('P arv_dom_node_get_first_child(P)'),
      nextSibling: plain<Pointer | null>('P arv_dom_node_get_next_sibling(P)'),
      linked: plain<Pointer | null>('P arv_gc_property_node_get_linked_node(P)'),
      execute: checked<void>('void arv_gc_command_execute(P)'),
    },
    integer: numeric('integer', 'int64_t'),
    float: numeric('float', 'double'),
    boolean: {
      value: checked<number>('int arv_gc_boolean_get_value(P)'),
      set: checked<void, [Pointer, number]>('void arv_gc_boolean_set_value(P, int)'),
    },
    /** An enumeration is a string too, by its entries' names. */
    string: {
      value: checked<string | null>('str arv_gc_string_get_value(P)'),
      set: checked<void, [Pointer, string]>('void arv_gc_string_set_value(P, str)'),
    },
    enumeration: {
      entryValue: checked<Big>('int64_t arv_gc_enum_entry_get_value(P)'),
    },
    stream: {
      push: plain<void, [Pointer, Pointer]>('void arv_stream_push_buffer(P, P)'),
      pop: plain<Pointer | null, [Pointer, number]>('P arv_stream_timeout_pop_buffer(P, uint64_t)'),
      count: plain<Big, [Pointer, string]>('uint64_t arv_stream_get_info_uint64_by_name(P, str)'),
      packets: plain<void, [Pointer, [Big], [Big]]>(
        'void arv_gv_stream_get_statistics(P, _Out_ uint64_t *, _Out_ uint64_t *)',
      ),
    },
    buffer: {
      create: plain<Pointer, [number]>('P arv_buffer_new_allocate(size_t)'),
      status: plain<number>('int arv_buffer_get_status(P)'),
      frameId: plain<Big>('uint64_t arv_buffer_get_frame_id(P)'),
      receivedNs: plain<Big>('uint64_t arv_buffer_get_system_timestamp(P)'),
      setReceivedNs: plain<void, [Pointer, number]>(
        'void arv_buffer_set_system_timestamp(P, uint64_t)',
      ),
      stampNs: plain<Big>('uint64_t arv_buffer_get_timestamp(P)'),
      data: plain<Pointer | null, [Pointer, [Big]]>(
        'P arv_buffer_get_image_data(P, _Out_ size_t *)',
      ),
      format: plain<number>('uint32_t arv_buffer_get_image_pixel_format(P)'),
      width: plain<number>('int arv_buffer_get_image_width(P)'),
      height: plain<number>('int arv_buffer_get_image_height(P)'),
      padding: plain<void, [Pointer, [number], [number]]>(
        'void arv_buffer_get_image_padding(P, _Out_ int *, _Out_ int *)',
      ),
    },
  };
}

export type Aravis = ReturnType<typeof bind>;

export function loadAravis(library: string | null): Aravis {
  const libraries = openLibraries(library);
  expectSeries(libraries);
  return bind(libraries);
}

/** The memory itself, not a copy. */
export function bytesAt(pointer: Pointer, length: number): Uint8Array {
  return new Uint8Array(koffi.view(pointer, length));
}

export function isSilence(error: unknown): boolean {
  return phraseOfError(error).key === SILENT.key;
}

/** For what a camera may refuse or lack. That it has gone is never passed over. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (StationError.from(error).code !== 'device_error') throw error;
    return undefined;
  }
}
