foreach(part changes channels link training)
  mamp_add_program(mamp-benchmark-${part} mamp-benchmark-${part}.cc)
endforeach()
