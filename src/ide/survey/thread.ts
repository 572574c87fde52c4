// The thread in which surveys run. It is a bundle of its own.
import { parentPort } from "node:worker_threads";
import { dropIdleTrees, keepTreesOf } from "../../syntax/parse/parse.js";
import { EDITOR_TREES } from "../workspace.js";
import { Survey, type SurveyRequest } from "./survey.js";

keepTreesOf(EDITOR_TREES);
const survey = new Survey();
parentPort?.on("message", (request: SurveyRequest) => {
  parentPort?.postMessage(survey.take(request));
  dropIdleTrees();
});
