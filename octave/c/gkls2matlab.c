/* Once it is built, this takes the place of gkls2matlab.m. */
#include "gkls.h"

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    legacy_call(0, nlhs, plhs, nrhs, prhs);
}
