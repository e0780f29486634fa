/** Each release's commit. Its fixtures are in the folder that has its version as a name. */
export const releases = { '0.1.0': '328c3d5ab90df3ef5d1c7e28d6cac423d0ed34fa' };
