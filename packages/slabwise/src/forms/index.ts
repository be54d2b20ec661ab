// The form API, for those who installed the front door alone.
export * from '@slabwise/assembly';
