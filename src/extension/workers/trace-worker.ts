// The thread that runs the trace server for one trace, whose path is its `workerData`.
import { workerData } from 'node:worker_threads';
import { createTraceServer } from '../../reading/server/trace-server';
import { serve } from './serve';

serve(createTraceServer(workerData as string));
