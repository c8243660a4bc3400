/* Once it is built, this takes the place of gkls2matlab2.m. */
#include "gkls.h"

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    legacy_call(1, nlhs, plhs, nrhs, prhs);
}
