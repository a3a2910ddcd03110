#include <stdio.h>
#define TWICE(x) \
    ((x) << 1)

/* Greets, and
   returns zero. */
int main(void) {
    printf("héllo %d\n", TWICE(0x15)); // 42
    return 'a' >= 1.5e+3;
}
