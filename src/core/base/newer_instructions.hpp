#pragma once

namespace spantig {

#if defined(__x86_64__)
template <class Work>
__attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt"), flatten)) auto with_avx2(Work& work) {
  return work();
}
#endif

// Calls `work`, compiled with all that it calls for AVX2 and BMI2, if this processor has them.
template <class Work>
auto with_newer_instructions(Work work) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return with_avx2(work);
#endif
  return work();
}

}  // namespace spantig
