if(TARGET rsai-bench)
  rsai_add_pytest(benchmark .)
endif()
