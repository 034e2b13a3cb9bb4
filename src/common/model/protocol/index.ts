// Everything that the explorer's page and its host say to each other. requests.ts lists the
// requests, and the other files have their arguments and replies. All of it must survive JSON.
export * from './compare';
export * from './details';
export * from './flame';
export * from './lists';
export * from './requests';
export * from './search';
export * from './shown-entry';
export * from './status';
export * from './tree';
