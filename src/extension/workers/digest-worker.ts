// The thread that runs the digest server for one trace, whose path is its `workerData`.
import { workerData } from 'node:worker_threads';
import { createDigestServer } from '../../reading/server/digest-server';
import { serve } from './serve';

serve(createDigestServer(workerData as string));
