"use strict";

// A bundle that is started from a code cache cannot use `import()` itself.
exports.importModule = (specifier) => import(specifier);
