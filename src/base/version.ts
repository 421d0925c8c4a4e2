/** The package's version, as results record it. A test keeps it equal to package.json's. */
export const VERSION = '0.3.0';

/** Of saved results. It rises only when a field changes its meaning. */
export const SCHEMA_VERSION = 1;
