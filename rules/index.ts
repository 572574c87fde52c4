import type { Catalogue } from "../src/lint/check-list.js";
import { depsetItems } from "./bazel/depset-items.js";
import { depsetIteration } from "./bazel/depset-iteration.js";
import { depsetUnion } from "./bazel/depset-union.js";
import { overlyNestedDepset } from "./bazel/overly-nested-depset.js";
import { packageOnTop } from "./bazel/package-on-top.js";
import { noEffect } from "./control-flow/no-effect.js";
import { returnValue } from "./control-flow/return-value.js";
import { uninitialized } from "./control-flow/uninitialized.js";
import { unreachable } from "./control-flow/unreachable.js";
import { functionDocstring } from "./docstrings/function-docstring.js";
import { functionDocstringArgs } from "./docstrings/function-docstring-args.js";
import { functionDocstringHeader } from "./docstrings/function-docstring-header.js";
import { functionDocstringReturn } from "./docstrings/function-docstring-return.js";
import { moduleDocstring } from "./docstrings/module-docstring.js";
import { skylarkComment } from "./docstrings/skylark-comment.js";
import { skylarkDocstring } from "./docstrings/skylark-docstring.js";
import { dictConcatenation } from "./expressions/dict-concatenation.js";
import { integerDivision } from "./expressions/integer-division.js";
import { keywordPositionalParams } from "./expressions/keyword-positional-params.js";
import { listAppend } from "./expressions/list-append.js";
import { stringIteration } from "./expressions/string-iteration.js";
import { unsortedDictItems } from "./expressions/unsorted-dict-items.js";
import { argumentOrder } from "./language/argument-order.js";
import { duplicateDictKey } from "./language/duplicate-dict-key.js";
import { duplicateKeyword } from "./language/duplicate-keyword.js";
import { duplicateParameter } from "./language/duplicate-parameter.js";
import { formatMismatch } from "./language/format-mismatch.js";
import { globalReassignment } from "./language/global-reassignment.js";
import { misplacedStatement } from "./language/misplaced-statement.js";
import { recursiveCall } from "./language/recursive-call.js";
import { undefinedName } from "./language/undefined-name.js";
import { deprecatedFunction } from "./loads/deprecated-function.js";
import { load } from "./loads/load.js";
import { loadOnTop } from "./loads/load-on-top.js";
import { outOfOrderLoad } from "./loads/out-of-order-load.js";
import { sameOriginLoad } from "./loads/same-origin-load.js";
import { apiDeprecated } from "./luci-api/api-deprecated.js";
import { apiMissingArgument } from "./luci-api/api-missing-argument.js";
import { apiUnknownArgument } from "./luci-api/api-unknown-argument.js";
import { apiUnknownMember } from "./luci-api/api-unknown-member.js";
import { conflictingArguments } from "./luci-values/conflicting-arguments.js";
import { incompleteArguments } from "./luci-values/incomplete-arguments.js";
import { invalidName } from "./luci-values/invalid-name.js";
import { invalidRefPattern } from "./luci-values/invalid-ref-pattern.js";
import { invalidRegexp } from "./luci-values/invalid-regexp.js";
import { invalidSchedule } from "./luci-values/invalid-schedule.js";
import { invalidUrl } from "./luci-values/invalid-url.js";
import { invalidValue } from "./luci-values/invalid-value.js";
import { misplacedRole } from "./luci-values/misplaced-role.js";
import { outOfRange } from "./luci-values/out-of-range.js";
import { repeatedEntry } from "./luci-values/repeated-entry.js";
import { wrongLiteralType } from "./luci-values/wrong-literal-type.js";
import { callSignature } from "./modules/call-signature.js";
import { cyclicLoad } from "./modules/cyclic-load.js";
import { invalidModulePath } from "./modules/invalid-module-path.js";
import { missingExport } from "./modules/missing-export.js";
import { missingModule } from "./modules/missing-module.js";
import { privateSymbol } from "./modules/private-symbol.js";
import { undeclaredDependency } from "./modules/undeclared-dependency.js";
import { confusingName } from "./names/confusing-name.js";
import { nameConventions } from "./names/name-conventions.js";
import { redefinedVariable } from "./names/redefined-variable.js";
import { unusedVariable } from "./names/unused-variable.js";
import { unknownSuppression } from "./suppression/unknown-suppression.js";
import { unusedSuppression } from "./suppression/unused-suppression.js";

/** Checks finish in this order. `unused-suppression` judges what all others have done, so it comes last. */
export const BUILT_IN: Catalogue = {
  standard: [
    functionDocstringArgs,
    functionDocstringHeader,
    functionDocstringReturn,
    functionDocstring,
    moduleDocstring,
    skylarkComment,
    skylarkDocstring,
    deprecatedFunction,
    loadOnTop,
    load,
    outOfOrderLoad,
    sameOriginLoad,
    confusingName,
    nameConventions,
    redefinedVariable,
    unusedVariable,
    noEffect,
    returnValue,
    uninitialized,
    unreachable,
    dictConcatenation,
    integerDivision,
    keywordPositionalParams,
    listAppend,
    stringIteration,
    unsortedDictItems,
    depsetItems,
    depsetIteration,
    depsetUnion,
    overlyNestedDepset,
    packageOnTop,
  ],
  offByDefault: new Set([loadOnTop, outOfOrderLoad, uninitialized, unsortedDictItems]),
  semantic: [
    argumentOrder,
    duplicateDictKey,
    duplicateKeyword,
    duplicateParameter,
    formatMismatch,
    globalReassignment,
    misplacedStatement,
    recursiveCall,
    undefinedName,
    callSignature,
    cyclicLoad,
    invalidModulePath,
    missingExport,
    missingModule,
    privateSymbol,
    undeclaredDependency,
    apiDeprecated,
    apiMissingArgument,
    apiUnknownArgument,
    apiUnknownMember,
    conflictingArguments,
    incompleteArguments,
    invalidName,
    invalidRefPattern,
    invalidRegexp,
    invalidSchedule,
    invalidUrl,
    invalidValue,
    misplacedRole,
    outOfRange,
    repeatedEntry,
    wrongLiteralType,
    unknownSuppression,
    unusedSuppression,
  ],
  inertNames: `attr-cfg attr-license attr-non-empty attr-output-default attr-single-file build-args-kwargs
    bzl-visibility constant-glob ctx-actions ctx-args duplicated-name filetype git-repository
    http-archive native-android native-build native-cc native-java native-package native-proto native-py
    output-group package-name positional-args print provider-params repository-name rule-impl-return
    unnamed-macro`.split(/\s+/),
};
