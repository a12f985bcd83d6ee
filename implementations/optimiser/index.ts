export { showAsKid } from './explicit';
export { optimise, optimiseForStack } from './optimise';
