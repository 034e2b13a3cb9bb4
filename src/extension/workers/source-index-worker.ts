// The thread that runs the source index server for one trace, whose path is its `workerData`.
import { workerData } from 'node:worker_threads';
import { createSourceIndexServer } from '../../reading/server/source-index-server';
import { serve } from './serve';

serve(createSourceIndexServer(workerData as string));
