/* A stand-in solver on AMPL's own library, which reads an NL file back. It
   answers with the starting point, and with each constraint's value in place of
   its dual. Its message holds the objective's value, the number of integer
   variables, and the sum of the point's products with the objective's gradient
   and the Jacobian. */
#include "asl.h"

int main(int argc, char **argv) {
	ASL *asl = ASL_alloc(ASL_read_fg);
	FILE *nl = jac0dim(argv[1], (fint)strlen(argv[1]));
	fint fault = 0;
	char message[200];
	X0 = calloc(n_var, sizeof(real));
	fg_read(nl, 0);

	real *rows = calloc(n_con, sizeof(real)), *gradient = calloc(n_var, sizeof(real));
	real *jacobian = calloc(nzc, sizeof(real)), slope = 0;
	real objective = objval(0, X0, &fault);
	objgrd(0, X0, gradient, &fault);
	conval(X0, rows, &fault);
	jacval(X0, jacobian, &fault);
	for (int j = 0; j < n_var; j++)
		slope += gradient[j] * X0[j];
	for (int i = 0; i < n_con; i++)
		for (cgrad *entry = Cgrad[i]; entry; entry = entry->next)
			slope += jacobian[entry->goff] * X0[entry->varno];

	sprintf(message, "%.17g %d %.17g", objective, nbv + niv + nlvbi + nlvci + nlvoi, slope);
	amplflag = 1;
	solve_result_num = fault ? 500 : 0;
	write_sol(message, X0, rows, 0);
	return 0;
}
