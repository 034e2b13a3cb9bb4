import { version } from 'typescript';
import { compareWithTsc } from '../support/against-tsc';

compareWithTsc(version, require.resolve('typescript/bin/tsc'));
