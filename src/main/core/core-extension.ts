import { Actors } from './actors/actors.ts';
import { ActorRuntime, Runtime } from './actors/runtime.ts';
import { RootContainer } from './assemble.ts';
import { Audit } from './calls/audit.ts';
import { ChannelServer } from './calls/caller.ts';
import { Connections } from './calls/connections.ts';
import { listenForCommands } from './calls/control.ts';
import { CallDispatcher, Dispatcher } from './calls/dispatcher.ts';
import { Endpoints } from './calls/implementation.ts';
import { serveCalls } from './calls/rpc-server.ts';
import { Environment } from './environment.ts';
import { defineExtension } from './extension.ts';
import { ContentFolders, contentFolders } from './files/content-folders.ts';
import { addTransfers } from './files/transfers.ts';
import { addJobs } from './jobs.ts';
import { Log } from './log.ts';
import { LogOptions } from './log-files.ts';
import { readLog } from './log-reader.ts';
import { NoticeBoard, Notices } from './notices.ts';
import { Redaction, Redactor } from './redaction.ts';
import { Secrets } from './secrets.ts';
import { all } from './services/token.ts';
import { StationOptions } from './station-options.ts';
import { StoreSchema } from './store/schema.ts';
import { StationStore, Store } from './store/store.ts';

export default defineExtension('core', (station) => {
  station.service(Redaction, {
    needs: { secrets: Secrets },
    create: ({ secrets }) => new Redactor(secrets),
  });
  station.service(Notices, {
    needs: { log: Log, redaction: Redaction },
    create: ({ log, redaction }) => new NoticeBoard(log, redaction.text),
  });
  station.service(Store, {
    needs: { environment: Environment, schemas: all(StoreSchema), notices: Notices },
    create: ({ environment, schemas, notices }) =>
      StationStore.open(environment.dataFolder, schemas, notices),
    dispose: (store) => store.close(),
  });
  station.service(Runtime, {
    needs: { container: RootContainer, log: Log },
    create: ({ container, log }) => new ActorRuntime(container, log),
  });
  station.service(Actors, { needs: { runtime: Runtime }, create: ({ runtime }) => runtime });

  station.service(Dispatcher, {
    needs: {
      endpoints: Endpoints,
      container: RootContainer,
      log: Log,
      audit: Audit,
      secrets: Secrets,
    },
    create: ({ endpoints, ...parts }) => new CallDispatcher(endpoints, parts),
  });
  station.contribute(ChannelServer, {
    needs: { dispatcher: Dispatcher },
    create: ({ dispatcher }): ChannelServer => ({
      channel: 'calls',
      serve: (link, caller) => serveCalls(dispatcher, link, caller),
    }),
  });
  station.hosted({
    name: 'The link for the command line',
    needs: { environment: Environment, connections: Connections },
    start: ({ environment, connections }) => listenForCommands(environment.dataFolder, connections),
  });

  addTransfers(station);
  addJobs(station);
  station.service(ContentFolders, contentFolders);
  station.options(StationOptions);
  station.options(LogOptions);
  station.implement('logs.list', {
    needs: { environment: Environment },
    handle: ({ environment, input }) => readLog(environment.dataFolder, input),
  });
  station.implement('station.time', { handle: () => ({ utc_now: new Date().toISOString() }) });
  station.implement('store.recovery', {
    needs: { store: Store },
    handle: ({ store }) => store.recovery,
    watch: ({ store }, changed) => store.recovered.on(changed),
  });
});
