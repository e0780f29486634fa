import { type CameraBackend, DeviceOffline, phrase, z } from '../../../sdk.ts';
import { connect } from './connection.ts';
import { Params, PilatusParams } from './params.ts';

export const genicamCamera: CameraBackend<Params> = {
  type: 'genicam-camera',
  title: 'GigE Vision or USB3 Vision camera',
  description: 'An industrial camera of any make, through the Aravis library.',
  params: Params,
  identify: ({ serial, address }) => ({
    name: ['camera', serial, address && `at ${address}`].filter(Boolean).join(' '),
    exclusive: Boolean(serial || address),
  }),
  features: ({ features }) => features,
  connect({ serial, address }, host) {
    if (serial || address) return connect({ serial, address }, host);
    throw new DeviceOffline(
      phrase(
        'genicam.none-chosen',
        'No camera has been chosen. Find one, or enter its serial number.',
      ),
    );
  },
};

export const pilatusCamera: CameraBackend<PilatusParams> = {
  type: 'pilatus-aravis',
  title: 'Aravis camera of Pilatus',
  offered: false,
  params: PilatusParams,
  identify: ({ identifier }) => ({
    name: `camera ${z.regexes.ipv4.test(identifier ?? '') ? 'at ' : ''}${identifier || 'found first'}`,
    exclusive: true,
  }),
  features: ({ features }) => features,
  connect: ({ identifier }, host) => connect({ id: identifier ?? '' }, host),
};
